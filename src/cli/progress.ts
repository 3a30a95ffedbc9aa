import { SingleBar } from 'cli-progress';

export interface Progress {
  /** `note` is shown after the bar. */
  update(done: number, note?: string): void;
  stop(): void;
}

const LINE_INTERVAL_MS = 5000;

/** Progress on standard error: a bar on a terminal, and a line now and then otherwise. */
export function startProgress(label: string, total: number): Progress {
  const started = Date.now();
  const seconds = (): number => Math.round((Date.now() - started) / 1000);
  if (process.stderr.isTTY) {
    const format = `${label} {bar} {percentage}% {seconds} s {note}`;
    const bar = new SingleBar({ format, barsize: 24, barCompleteChar: '█', barIncompleteChar: '░', linewrap: true });
    bar.start(total, 0, { note: '', seconds: 0 });
    return { update: (done, note = '') => bar.update(done, { note, seconds: seconds() }), stop: () => bar.stop() };
  }
  let printed = started;
  return {
    update(done, note = '') {
      if (Date.now() - printed < LINE_INTERVAL_MS) return;
      printed = Date.now();
      console.error(`${label} ${Math.floor((100 * done) / total)}% ${seconds()} s ${note}`.trimEnd());
    },
    stop() {},
  };
}
