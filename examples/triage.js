export default {
  prefix: 'TRIAGE:1.0',
  metrics: [
    {
      code: 'EX',
      name: 'Exposure',
      description: 'Who can reach the system.',
      values: [
        { code: 'I', name: 'Internal', weight: 0.45 },
        { code: 'P', name: 'Public', weight: 1 },
      ],
    },
    {
      code: 'DA',
      name: 'Data at Risk',
      description: 'What the system holds.',
      values: [
        { code: 'O', name: 'Ordinary', weight: 5 },
        { code: 'S', name: 'Sensitive', weight: 9.5 },
      ],
    },
  ],
  formula: ({ weights }) => weights.EX * weights.DA,
};
