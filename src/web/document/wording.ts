/** The library's messages name the command's flags. Here is what to do on the page instead. */
const ADVICE: readonly (readonly [flag: RegExp, control: string])[] = [
  [/read (that|running text) with --from text/, 'paste that text by itself'],
  [/; (if it is text with vectors in it, )?read it with --from text/, ''],
  [/name one with --column/, 'give that column the heading “Vector”'],
  [/, or name its encoding .*/, ''],
  [/; --lenient .*/, ''],
  [/; give that with --schema/, ''],
  [/read it through a pipe: .*/, 'unpack it first'],
  [/--best and --min-score give fewer/, 'filter the table to get fewer'],
  [/--to jsonl keeps/, 'JSON Lines keeps'],
];

export const inPageWords = (message: string): string =>
  ADVICE.reduce((text, [flag, control]) => text.replace(flag, control), message);
