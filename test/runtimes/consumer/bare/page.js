import { show } from '../show.js';
import { crowd, report } from './by-path.js';

show({ main: report, crowd }, () => new Worker('worker.js', { type: 'module' }));
