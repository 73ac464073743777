import * as CvssInterchange from '../sync.js';

// Its types are written by scripts/build-commonjs.js.
Object.assign(globalThis, { CvssInterchange, CVSS31: CvssInterchange.CVSS31 });
