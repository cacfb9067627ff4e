const allot = require('allot');
const io = require('allot/io');

import('./jobs.js').then(async ({ runJobs }) => console.log(JSON.stringify(await runJobs(allot, io))));
