// One spelling for text that looks the same.

const BEYOND_ASCII = /[^ -~\n]/;

export const mayNeedNormalising = (text: string): boolean => BEYOND_ASCII.test(text);

/** Every source passes its text through this: composed characters, one kind of space, and no invisible marks. */
export function normalised(text: string): string {
  if (!BEYOND_ASCII.test(text)) return text;
  return text
    .replace(/[\u00ad\u180e\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
    .replaceAll('\x1a', '')
    .replace(/[\p{Zs}\t\u0085\u2028\u2029]/gu, ' ')
    .normalize('NFC');
}

/**
 * Names with the same `likeness` are one item, shown as it is first spelt. It folds what a name may rightly hold and
 * so cannot be replaced for good: full-width forms, ligatures, joiners, kinds of hyphen and runs of spaces.
 */
export function likeness(name: string): string {
  if (!/[^ -~]| {2}/.test(name)) return name;
  return name
    .replace(/[\ufb00-\ufb06\uff01-\uffee]+/g, (forms) => forms.normalize('NFKC'))
    .replace(/\u200c|\u200d|\p{Variation_Selector}/gu, '')
    .replace(/[\u2010\u2011\u2212]/g, '-')
    .replace(/\s+/g, ' ');
}
