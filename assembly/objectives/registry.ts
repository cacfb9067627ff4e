import { Doubles } from '../memory';
import { CallbackKernel } from './callbacks';
import { CurvesKernel } from './curves';
import { DesignKernel } from './design';
import { FacilityKernel } from './facility';
import { FeaturesKernel } from './features';
import { Kernel } from './kernel';
import { LinearDiversityKernel } from './linear-diversity';
import { MixKernel } from './mix';
import { RbfDiversityKernel } from './rbf-diversity';
import { ReachKernel } from './reach';
import { ReachAtLeastKernel } from './reach-at-least';
import { ScoreKernel } from './score';
import { SparseFeaturesKernel } from './sparse-features';

/** The numbers are part of the ABI. src/objectives/shared/kernel-names.ts lists the names in this order. */
export function createKernel(kernel: i32, parameters: Doubles, width: i32): Kernel | null {
  if (kernel === 0) return new CallbackKernel();
  if (kernel === 1) return new ReachKernel();
  if (kernel === 2) return new CurvesKernel();
  if (kernel === 3) return new FeaturesKernel(i32(parameters.at(0)), width);
  if (kernel === 4) return new SparseFeaturesKernel(i32(parameters.at(0)));
  if (kernel === 5) return new FacilityKernel(parameters, width);
  if (kernel === 6) return new RbfDiversityKernel(width, parameters.at(0), parameters.at(1));
  if (kernel === 7) return new LinearDiversityKernel(width, parameters.at(0), parameters.at(1) !== 0);
  if (kernel === 8) return new DesignKernel(width, parameters.at(0), parameters.at(1));
  if (kernel === 9) return new ScoreKernel();
  if (kernel === 10) return new MixKernel(parameters);
  if (kernel === 11) return new ReachAtLeastKernel(i32(parameters.at(0)));
  if (kernel === 12) return new FacilityKernel(parameters, width, true);
  return null;
}
