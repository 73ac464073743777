import * as CvssInterchange from '../sync.js';

Object.assign(globalThis, { CvssInterchange, CVSS31: CvssInterchange.CVSS31 });
