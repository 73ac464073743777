// Puts a score into a message of your own: node examples/send.js ID VECTOR
import { toXml } from 'cvss-interchange';

const [id = '', vector = ''] = process.argv.slice(2);
// An id of this form needs no escaping.
if (!/^[\w.:-]+$/.test(id)) throw new Error('expected an id, such as CVE-2099-0001, and a vector');

// The score keeps FIRST's namespace inside yours.
console.log(`<advisory xmlns="urn:example:advisory" id="${id}">\n${toXml(vector, { declaration: false })}</advisory>`);
