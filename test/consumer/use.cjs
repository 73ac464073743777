// What each host runs: every part of the package that loads something on first use.
const VECTOR = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H';
const GZIPPED = require('./gzipped.json');

module.exports = async function use({ convert, fix, score, toJson, toXml, validate }) {
  const spoiled = toXml(VECTOR).replace('9.8', '1.0');
  const csv = await convert(`id,vector\na<b,${VECTOR}\n`, { to: 'csv' });
  return {
    base: score(VECTOR).base,
    xml: [
      (await validate(toXml(VECTOR))).valid,
      (await validate(toXml(VECTOR).replace('NETWORK', 'NET'))).issues[0].code,
    ],
    json: (await validate(JSON.stringify(toJson(VECTOR)))).valid,
    schema: (await validate(toJson(VECTOR), { schema: { required: ['id'] } })).valid,
    escaped: (await convert(csv, { to: 'xml', collection: true })).includes('id="a&lt;b"'),
    mended: (await fix(spoiled)).output === toXml(VECTOR),
    gzip: await convert(Uint8Array.from(GZIPPED), { to: 'vector' }),
  };
};

module.exports.expected = {
  base: 9.8,
  xml: [true, 'schema'],
  json: true,
  schema: false,
  escaped: true,
  mended: true,
  gzip: `${VECTOR}\n`,
};
