import { report } from './imported.js';

export default {
  async test() {
    console.log(JSON.stringify(await report()));
  },
};
