// The WASM engine's way from a kernel's number to its class. The TypeScript engine is handed the class itself.
import { Host } from '../model/host.ts';
import { Kernel } from '../model/kernel.ts';
import { Screen } from '../model/screen.ts';
import { cast, copy, Doubles, doubles } from '../vec/vector.ts';
import { CALLBACKS, CallbackKernel } from './callbacks.ts';
import { CURVES, CurvesKernel } from './curves.ts';
import { FacilityScreen } from './facility/facility.screen.ts';
import { FACILITY, FacilityKernel } from './facility/facility.ts';
import { FeaturesScreen } from './features/features.screen.ts';
import { FEATURES, FeaturesKernel } from './features/features.ts';
import { SPARSE_FEATURES, SparseFeaturesKernel } from './features/sparse-features.ts';
import { DESIGN, DesignKernel } from './information/design.ts';
import { LINEAR_DIVERSITY, LinearDiversityKernel } from './information/linear-diversity.ts';
import { RegressionScreen } from './information/regression.screen.ts';
import { RegressionKernel } from './information/regression.ts';
import { MixScreen } from './mix.screen.ts';
import { MIX, MixKernel, Part } from './mix.ts';
import { RbfScreen } from './rbf-diversity.screen.ts';
import { RBF_DIVERSITY, RbfDiversityKernel } from './rbf-diversity.ts';
import { REACH_AT_LEAST, ReachAtLeastKernel } from './reach/at-least.ts';
import { ReachScreen } from './reach/reach.screen.ts';
import { REACH, ReachKernel } from './reach/reach.ts';
import { RESPONSES, ResponsesKernel } from './responses.ts';
import { SCORE, ScoreKernel } from './score.ts';

/** Null for an unknown kind. */
export function createKernel(kind: i32, parameters: Doubles, width: i32, host: Host): Kernel | null {
  if (kind === CALLBACKS) return new CallbackKernel(host);
  if (kind === REACH) return new ReachKernel();
  if (kind === REACH_AT_LEAST) return new ReachAtLeastKernel(i32(parameters[0]));
  if (kind === CURVES) return new CurvesKernel();
  if (kind === FEATURES) return new FeaturesKernel(i32(parameters[0]), width);
  if (kind === SPARSE_FEATURES) return new SparseFeaturesKernel(i32(parameters[0]));
  if (kind === FACILITY) return new FacilityKernel(parameters, width);
  if (kind === RBF_DIVERSITY) return new RbfDiversityKernel(parameters[0], parameters[1], width);
  if (kind === LINEAR_DIVERSITY) return new LinearDiversityKernel(parameters[0], parameters[1] !== 0, width);
  if (kind === DESIGN) return new DesignKernel(parameters[0], parameters[1], width);
  if (kind === RESPONSES) return new ResponsesKernel();
  if (kind === SCORE) return new ScoreKernel();
  return kind === MIX ? createMix(parameters, host) : null;
}

/** Each part is its kind, weight, width, offset, whether that varies, how many parameters it has, and those. */
function createMix(parameters: Doubles, host: Host): Kernel | null {
  const parts: Part[] = [];
  for (let at = 0; at < parameters.length; at += 6 + i32(parameters[at + 5])) {
    const own = doubles(parameters[at + 5]);
    copy(own, 0, parameters, at + 6, own.length);
    const width = i32(parameters[at + 2]);
    const kernel = createKernel(i32(parameters[at]), own, width, host);
    if (!kernel) return null;
    parts.push(new Part(kernel, parameters[at + 1], width, i32(parameters[at + 3]), parameters[at + 4] !== 0));
  }
  return new MixKernel(parts);
}

export function createScreen(kernel: Kernel): Screen | null {
  if (kernel instanceof ReachKernel) return new ReachScreen(cast<ReachKernel>(kernel).table);
  if (kernel instanceof FeaturesKernel) return new FeaturesScreen(cast<FeaturesKernel>(kernel));
  if (kernel instanceof FacilityKernel) return new FacilityScreen(cast<FacilityKernel>(kernel).reference);
  if (kernel instanceof RbfDiversityKernel) return new RbfScreen(cast<RbfDiversityKernel>(kernel));
  if (kernel instanceof RegressionKernel) return new RegressionScreen(cast<RegressionKernel>(kernel));
  if (!(kernel instanceof MixKernel)) return null;
  const mix = cast<MixKernel>(kernel);
  const screens: (Screen | null)[] = [];
  let hasAny = false;
  for (let at = 0; at < mix.parts.length; at++) {
    screens.push(createScreen(mix.parts[at].kernel));
    if (screens[at]) hasAny = true;
  }
  return hasAny ? new MixScreen(mix, screens) : null;
}
