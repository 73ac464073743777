// The standards' equations in exact arithmetic, with their own weights: an oracle that shares no formula with the product.

const DIGITS = 320;
const ONE = 10n ** BigInt(DIGITS);
const TENTH = ONE / 10n;

function exact(number) {
  const [whole, fraction = ''] = String(number).split('.');
  return BigInt(whole + fraction.padEnd(DIGITS, '0'));
}
const lift = (value) => (typeof value === 'bigint' ? value : exact(value));
function times(...factors) {
  return factors.map(lift).reduce((product, factor) => {
    if ((product * factor) % ONE !== 0n) throw new Error('the oracle ran out of digits');
    return (product * factor) / ONE;
  });
}
const power = (base, exponent) => times(...Array(exponent).fill(base));
const min = (a, b) => (lift(a) < lift(b) ? lift(a) : lift(b));
const ceilTenth = (value) => ((value + TENTH - 1n) / TENTH) * TENTH;
const halfAway = (value) => (value < 0n ? -halfAway(-value) : ((value + TENTH / 2n) / TENTH) * TENTH);
const toNumber = (value) => Number(value / TENTH) / 10;
const union = (...parts) => ONE - times(...parts.map((part) => ONE - lift(part)));

const pairsOf = (vector) =>
  Object.fromEntries(
    vector
      .split('/')
      .map((pair) => pair.split(':'))
      .filter(([, value]) => value !== 'X' && value !== 'ND'),
  );

function version2(m) {
  const cia = (code) => ({ N: 0, P: 0.275, C: 0.66 })[m[code]];
  const required = (code) => times(cia(code), { L: 0.5, H: 1.51 }[m[`${code}R`]] ?? 1);
  const exploitability = times(
    20,
    { L: 0.395, A: 0.646, N: 1 }[m.AV],
    { H: 0.35, M: 0.61, L: 0.71 }[m.AC],
    { M: 0.45, S: 0.56, N: 0.704 }[m.Au],
  );
  const baseOf = (impact) =>
    impact === 0n ? 0n : halfAway(times(times(0.6, impact) + times(0.4, exploitability) - exact(1.5), 1.176));
  const temporalOf = (score) =>
    halfAway(
      times(
        score,
        { U: 0.85, POC: 0.9, F: 0.95 }[m.E] ?? 1,
        { OF: 0.87, TF: 0.9, W: 0.95 }[m.RL] ?? 1,
        { UC: 0.9, UR: 0.95 }[m.RC] ?? 1,
      ),
    );
  const base = baseOf(times(10.41, union(cia('C'), cia('I'), cia('A'))));
  const adjusted = temporalOf(baseOf(min(10, times(10.41, union(required('C'), required('I'), required('A'))))));
  const damage = times(exact(10) - adjusted, { L: 0.1, LM: 0.3, MH: 0.4, H: 0.5 }[m.CDP] ?? 0);
  const environmental = halfAway(times(adjusted + damage, { N: 0, L: 0.25, M: 0.75 }[m.TD] ?? 1));
  return [base, temporalOf(base), environmental < 0n ? 0n : environmental];
}

const ROBOT_ROUTES = { RN: 0.85, AN: 0.62, IN: 0.4, L: 0.55, PP: 0.62, PR: 0.4, PI: 0.2 };

function version3(m) {
  const requirement = (code) => ({ L: 0.5, H: 1.5 })[m[code]] ?? 1;
  function scoreOf(get, isModified) {
    const changed = get('S') === 'C';
    const impactOf = (code) => times({ N: 0, L: 0.22, H: 0.56 }[get(code)], isModified ? requirement(`${code}R`) : 1);
    const plain = union(impactOf('C'), impactOf('I'), impactOf('A'));
    const iss =
      (isModified ? min(plain, 0.915) : plain) +
      times(1.2, { E: 0.15, H: 0.35 }[get('H')] ?? 0, isModified ? requirement('HR') : 1);
    const tail =
      isModified && m.CVSS === '3.1'
        ? power(times(iss, 0.9731) - exact(0.02), 13)
        : power(iss > ONE ? 0.96 : iss - exact(0.02), 15);
    const impact = changed ? times(7.52, min(iss, 1) - exact(0.029)) - times(3.25, tail) : times(6.42, iss);
    const route = m.RVSS
      ? times(
          ...get('AV')
            .match(/..|L/g)
            .map((code) => ROBOT_ROUTES[code]),
        )
      : { N: 0.85, A: 0.62, L: 0.55, P: 0.2 }[get('AV')];
    const privileges = { N: 0.85, L: changed ? 0.68 : 0.62, H: changed ? 0.5 : 0.27 }[get('PR')];
    const exploitability = times(
      8.22,
      route,
      { L: 0.77, H: 0.44 }[get('AC')],
      privileges,
      { N: 0.85, R: 0.62 }[get('UI')],
      { O: 1.1, T: 1.3, M: 1.5 }[get('Y')] ?? 1,
    );
    return impact <= 0n ? 0n : ceilTenth(min(times(changed ? 1.08 : 1, impact + exploitability), 10));
  }
  const temporalOf = (score) =>
    ceilTenth(
      times(
        score,
        { U: 0.91, P: 0.94, F: 0.97 }[m.E] ?? 1,
        { O: 0.95, T: 0.96, W: 0.97 }[m.RL] ?? 1,
        { U: 0.92, R: 0.96 }[m.RC] ?? 1,
      ),
    );
  const base = scoreOf((code) => m[code], false);
  return [base, temporalOf(base), temporalOf(scoreOf((code) => m[`M${code}`] ?? m[code], true))];
}

/** For a canonical vector of CVSS 2.0, 3.x or RVSS. */
export function exactScores(vector) {
  const metrics = pairsOf(vector);
  const [base, temporal, environmental] = (metrics.Au ? version2(metrics) : version3(metrics)).map(toNumber);
  return { base, temporal, environmental };
}

const STEPS = { AV: 'NALP', PR: 'NLH', UI: 'NPA', AC: 'LH', AT: 'NP', CR: 'HML', IR: 'HML', AR: 'HML' };
// By class: the depth, then the most severe members.
const SETS = [
  { codes: ['AV', 'PR', 'UI'], classes: ['1 NNN', '4 ANN NLN NNP', '5 PNN ALP'] },
  { codes: ['AC', 'AT'], classes: ['1 LN', '2 HN LP'] },
  {
    codes: ['VC', 'VI', 'VA', 'CR', 'IR', 'AR'],
    classes: ['7 HHHHHH', '6 HHLMMH HHHMMM', '8 LHHHHH HLHHHH', '8 LHLHMH LHHHMM HLHMHM HLLMHH LLHHHM', '10 LLLHHH'],
  },
  { codes: ['SC', 'SI', 'SA'], classes: ['6 HSS', '5 HHH', '4 LLL'] },
  { codes: [], classes: ['1 -', '1 -', '1 -'] },
];

/** The score of a CVSS 4.0 vector, by the search through each class's members. `tenthsOf` is the macrovector table. */
export function exactScore4(vector, tenthsOf) {
  const m = pairsOf(vector);
  const get = (code) => m[`M${code}`] ?? m[code] ?? (code === 'E' ? 'A' : 'H');
  const text = (codes) => codes.split(' ').map(get).join('');
  if (text('VC VI VA SC SI SA') === 'NNNNNN') return 0;
  const eq3 = text('VC VI') === 'HH' ? 0 : text('VC VI VA').includes('H') ? 1 : 2;
  const eq6 = ['VC CR', 'VI IR', 'VA AR'].some((codes) => text(codes) === 'HH') ? 0 : 1;
  const classes = [
    text('AV PR UI') === 'NNN' ? 0 : text('AV PR UI').includes('N') && get('AV') !== 'P' ? 1 : 2,
    text('AC AT') === 'LN' ? 0 : 1,
    ['00', '01', '10', '11', '21'].indexOf(`${eq3}${eq6}`),
    text('SI SA').includes('S') ? 0 : text('SC SI SA').includes('H') ? 1 : 2,
    'APU'.indexOf(get('E')),
  ];
  const top = tenthsOf(...classes);
  let [numerator, denominator, count] = [0, 1, 0];
  SETS.forEach(({ codes, classes: listed }, set) => {
    const lowers =
      set === 2 ? [[1, 2], [3], [3], [4], []][classes[set]] : [classes[set] + 1].filter((next) => next < listed.length);
    if (lowers.length === 0) return;
    const [depth, ...members] = listed[classes[set]].split(' ');
    const stepsFrom = (member) =>
      codes.map((code, i) => (STEPS[code] ?? 'SHLN').indexOf(get(code)) - (STEPS[code] ?? 'SHLN').indexOf(member[i]));
    const distance = members
      .map(stepsFrom)
      .find((steps) => steps.every((step) => step >= 0))
      .reduce((sum, step) => sum + step, 0);
    const gap = top - Math.max(...lowers.map((lower) => tenthsOf(...classes.with(set, lower))));
    [numerator, denominator, count] = [
      numerator * depth + gap * distance * denominator,
      denominator * depth,
      count + 1,
    ];
  });
  denominator *= count || 1;
  return Math.floor((2 * (top * denominator - numerator) + denominator) / (2 * denominator)) / 10;
}
