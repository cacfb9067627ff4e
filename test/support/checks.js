// Has the solver check every allocation that it holds against its counts, its money and its value. Tests only: it is slow.
globalThis[Symbol.for('allot.checks')] = true;
