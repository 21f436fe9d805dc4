export const THREE_STEPS = {
  fields: [
    { name: 'name', label: 'Your name', required: true },
    {
      type: 'radio',
      name: 'topic',
      label: 'Topic',
      options: ['Sales', { value: 'help', label: 'Support' }],
      allow_other: true,
    },
    {
      type: 'textarea',
      name: 'problem',
      label: 'What went wrong?',
      required: true,
      visible_if: { field: 'topic', value: 'help' },
    },
    {
      type: 'ranking',
      name: 'order',
      label: 'Priorities',
      options: ['Price', 'Speed', 'Care'],
      required: true,
      step: 2,
    },
    { type: 'file', name: 'log', label: 'Log file', accept: ['.txt'], step: 3 },
    { type: 'hidden', name: 'source' },
  ],
};

export const EVERY_TYPE = {
  fields: [
    { name: 'action', label: 'Your name', required: true, placeholder: 'First and last name' },
    { type: 'email', name: 'email', label: 'Email', required: true, help: 'Only used to reply to you.' },
    {
      type: 'radio',
      name: 'role',
      label: 'Which describes you best?',
      options: ['Designer', 'Engineer'],
      allow_other: true,
      required: true,
    },
    { type: 'rating', name: 'stars', label: 'How was your first week?', required: true },
    {
      type: 'scale',
      name: 'nps',
      label: 'Would you recommend us?',
      start_label: 'Not likely',
      end_label: 'Very likely',
    },
    { type: 'ranking', name: 'order', label: 'What matters most?', options: ['Price', 'Speed', 'Care'] },
    { type: 'file', name: 'shot', label: 'Screenshot', accept: ['image/*', '.pdf'] },
    {
      type: 'checkbox',
      name: 'tools',
      label: 'Which tools do you use?',
      options: ['Mail', 'Chat'],
      randomize: true,
      allow_other: true,
    },
    {
      type: 'select',
      name: 'size',
      label: 'Team size',
      options: ['1 to 9', '10 or more'],
      allow_other: true,
    },
    ...['textarea', 'url', 'tel', 'number', 'integer', 'date', 'time', 'boolean', 'hidden'].map((type) => ({
      type,
      name: type,
    })),
    { type: 'consent', name: 'terms', label: 'I agree to the terms', required: true },
    { name: 'fax', honeypot: true },
  ],
  messages: { submit: 'Send feedback' },
};
