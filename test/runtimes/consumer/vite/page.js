import { report } from '../imported.js';
import { show } from '../show.js';

show({ main: report }, () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));
