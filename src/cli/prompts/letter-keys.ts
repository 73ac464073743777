import { PassThrough, type Readable } from 'node:stream';

const UP = '\x1b[A';
const DOWN = '\x1b[B';
const ENTER = '\r';
// eslint-disable-next-line no-control-regex -- the escape sequences of a keyboard
const KEY = /\x1b[[O][\d;]*[A-Z~]|[^]/g;
/** An Enter that follows a letter this closely confirms it, and does not answer the next question. */
const HABIT_MS = 400;

/**
 * Stands between the keyboard and the prompts, which know only arrows, and turns a value's letters into the keys
 * that choose it. Keys that are typed ahead wait for their question.
 */
export class LetterKeys {
  readonly input = new PassThrough();
  private readonly waiting: string[] = [];
  private question:
    | { readonly codes: readonly string[] | undefined; readonly isYesOrNo: boolean; cursor: number; typed: string }
    | undefined;
  private choseAt = -Infinity;

  constructor(private readonly keyboard: Readable & Partial<Pick<NodeJS.ReadStream, 'setRawMode'>>) {
    keyboard.setRawMode?.(true);
    keyboard.on('data', this.hear).resume();
  }

  close(): void {
    this.keyboard.off('data', this.hear).pause();
    this.keyboard.setRawMode?.(false);
  }

  /** Says that a question is open: one with these codes, one of yes or no, or a plain list. */
  expect(answers?: readonly string[] | 'yes or no'): void {
    const isYesOrNo = answers === 'yes or no';
    this.question = {
      codes: isYesOrNo ? undefined : answers?.map((code) => code.toLowerCase()),
      isYesOrNo,
      cursor: 0,
      typed: '',
    };
    this.pump();
  }

  private readonly hear = (data: Buffer | string): void => {
    this.waiting.push(...(String(data).match(KEY) ?? []));
    this.pump();
  };

  private pump(): void {
    for (let key; this.question && (key = this.waiting.shift()) !== undefined;) {
      const isHabit = /^[\r\n]$/.test(key) && performance.now() - this.choseAt < HABIT_MS;
      this.choseAt = -Infinity;
      const keys = isHabit ? '' : this.translate(key, this.question);
      if (/[\r\n]$/.test(keys) || (this.question.isYesOrNo && /^[yn]$/i.test(keys))) this.question = undefined;
      this.input.write(keys);
    }
  }

  private translate(key: string, question: NonNullable<LetterKeys['question']>): string {
    const { codes, cursor } = question;
    if (!codes) return key;
    if (!/^[a-z\d]$/i.test(key)) {
      // The prompts take left and right for up and down.
      const step = key.length > 2 ? ({ A: -1, D: -1, B: 1, C: 1 }[key.slice(-1)] ?? 0) : 0;
      Object.assign(question, { cursor: (cursor + step + codes.length) % codes.length, typed: '' });
      return key;
    }
    const matching = (typed: string): string[] => codes.filter((code) => code.startsWith(typed));
    question.typed =
      [question.typed + key, key].map((text) => text.toLowerCase()).find((text) => matching(text).length > 0) ?? '';
    const matches = question.typed === '' ? [] : matching(question.typed);
    if (matches.length === 0) return '';
    question.cursor = codes.indexOf(matches.includes(question.typed) ? question.typed : matches[0]!);
    const moves = (question.cursor < cursor ? UP : DOWN).repeat(Math.abs(question.cursor - cursor));
    // `L` of `L` and `LM`, or `P` of `POC`, is left to confirm or go on: the next letter must not answer another question.
    if (matches.length > 1 || matches[0] !== question.typed) return moves;
    this.choseAt = performance.now();
    return moves + ENTER;
  }
}
