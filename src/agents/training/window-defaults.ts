// Hyperparameters on windows of real histories, where they differ. They were chosen on the first halves of public files.
export const WINDOW_DEFAULTS: Record<string, { steps: number } & Record<string, unknown>> = {
  pathwise: {
    steps: 1e6,
    hidden: [32, 32],
    batchSize: 4096,
    learningRate: 0.01,
    noise: 0.02,
    tail: 0,
    evenness: 0,
    validations: 4,
    validationEpisodes: 400,
  },
  es: { steps: 8e6, batchSize: 6000, pairs: 16, learningRate: 0.02, validations: 4, validationEpisodes: 400 },
};

/** Without hidden layers each weight must move further. */
export const LINEAR_RATE = 0.02;
