// Marks words within a text. As in a representation, case and accents make no difference.
import { el } from './dom.js';

/** Scripts that are written without spaces are taken a character at a time. A number such as 69.55 is one word. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;
const WORD = new RegExp(String.raw`(${UNSPACED}|(?:(?!${UNSPACED})[\p{L}\p{N}\p{M}]|(?<=\d)[.,](?=\d))+)`, 'u');

/** Up to this many words are a name or a title, whose order is a matter of spelling. */
const LONGEST_NAME = 12;
const MOST_ALIGNED_CELLS = 4_000_000;

/** @typedef {(word: string, position: number) => boolean} Marker Is given each word as {@link wordsOf} spells and counts it. */

/** @param {string} word */
const folded = word => word.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** @param {string} text */
export function wordsOf(text) {
  return text
    .split(WORD)
    .filter((_, i) => i % 2 === 1)
    .map(folded);
}

/**
 * For each of two sides, what marks the words that the other lacks. Two running texts are aligned, so a word counts only in its place.
 * @param {string[][]} sides Each side's values.
 * @returns {Marker[]}
 */
export function differences(sides) {
  const [left, right] = sides.map(texts => texts.flatMap(wordsOf));
  const areRunningTexts = sides.every(texts => texts.length === 1) && Math.min(left.length, right.length) > LONGEST_NAME;
  return areRunningTexts && left.length * right.length <= MOST_ALIGNED_CELLS
    ? commonSubsequence(left, right).map(common => (_, position) => !common.has(position))
    : [new Set(right), new Set(left)].map(theirs => word => !theirs.has(word));
}

/**
 * @param {string} text
 * @param {Marker} isMarked
 * @returns {Child}
 */
export function marked(text, isMarked) {
  const parts = text.split(WORD);
  const isWordMarked = parts.map((part, i) => i % 2 === 1 && isMarked(folded(part), (i - 1) / 2));

  // What stands between two marked words is marked with them, so that a new sentence is one stretch.
  /** @type {{ text: string, isMarked: boolean }[]} */
  const runs = [];
  parts.forEach((part, i) => {
    const isOn = isWordMarked[i] || Boolean(isWordMarked[i - 1] && isWordMarked[i + 1]);
    const last = runs.at(-1);
    if (last?.isMarked === isOn) last.text += part;
    else runs.push({ text: part, isMarked: isOn });
  });
  return runs.map(run => (run.isMarked ? el('mark', {}, run.text) : run.text));
}

/**
 * The positions, on each side, of a longest run of words that both have in the same order.
 * @param {string[]} left
 * @param {string[]} right
 */
function commonSubsequence(left, right) {
  const longest = Array.from({ length: left.length + 1 }, () => new Uint16Array(right.length + 1));
  for (let i = left.length - 1; i >= 0; i--) {
    for (let j = right.length - 1; j >= 0; j--) {
      longest[i][j] = left[i] === right[j] ? longest[i + 1][j + 1] + 1 : Math.max(longest[i + 1][j], longest[i][j + 1]);
    }
  }

  /** @type {Set<number>[]} */
  const common = [new Set(), new Set()];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    if (left[i] === right[j]) {
      common[0].add(i++);
      common[1].add(j++);
    } else if (longest[i + 1][j] >= longest[i][j + 1]) i++;
    else j++;
  }
  return common;
}
