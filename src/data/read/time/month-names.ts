import { wordsOf } from '../cells/vocabulary.js';

const languages = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da'];
let months: Map<string, number> | undefined;

function collectNames(): Map<string, number> {
  const names = new Map([
    ['mrz', 3],
    ['mrt', 3],
    ['maerz', 3],
  ]);
  for (const language of languages) {
    const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const [name] = wordsOf(format.format(Date.UTC(2001, month - 1)));
      for (const form of [name, name.slice(0, 3), name.slice(0, 4)]) names.set(form, month);
    }
  }
  // Both juin and juillet begin so.
  names.delete('jui');
  return names;
}

/** The month, from 1, of a name or its abbreviation in lower case without accents. */
export function monthNamed(word: string): number | undefined {
  months ??= collectNames();
  return months.get(word);
}
