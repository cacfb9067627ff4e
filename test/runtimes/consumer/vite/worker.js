import { report } from '../imported.js';

report().then(postMessage, reportError);
