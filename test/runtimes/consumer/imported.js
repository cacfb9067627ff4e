import * as allot from 'allot';
import * as io from 'allot/io';
import { runJobs } from './jobs.js';

export const report = () => runJobs(allot, io);
