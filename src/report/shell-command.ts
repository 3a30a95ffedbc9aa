/** One argument, as a POSIX shell must be given it. Nothing is special inside single quotes but the quote itself. */
export function quote(argument: string): string {
  return /^[\w%+,./:@-][\w%+,./:=@-]*$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}

/** The command line that runs again with these arguments. It has --force, because its files exist by then. */
export function commandAgain(args: readonly string[]): string {
  const flagsEnd = args.includes('--') ? args.indexOf('--') : args.length;
  const forced = args.includes('--force') ? args : args.toSpliced(flagsEnd, 0, '--force');
  return ['npx', 'inventory-gym', ...forced].map(quote).join(' ');
}
