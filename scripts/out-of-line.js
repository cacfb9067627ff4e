// A transform for asc. Left alone, the optimizer copies these cold functions into every caller: a quarter of the core.
// List no getter and no empty function. It is merged with all that have the same code, and hot ones would become calls.
const COLD = ['*/__visit', '*/__new', '*/__alloc', '*/__free', '*Array#constructor', '*#grow', '*ensureCapacity'];

export default class OutOfLine {
  afterCompile(module) {
    for (const pattern of COLD) {
      this.binaryen.setPassArgument('no-inline', pattern);
      module.runPasses(['no-inline']);
    }
  }
}
