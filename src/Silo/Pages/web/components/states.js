// What stands where content is missing, late or failed.
import { button, el } from './dom.js';
import { percent } from './text.js';

export function loading() {
  return el('p', { class: 'loading', role: 'status' }, 'Loading…');
}

/**
 * @param {string} title
 * @param {...Child} wayOut
 */
export function empty(title, ...wayOut) {
  return el('div', { class: 'empty' }, el('p', {}, el('strong', {}, title)), el('p', {}, wayOut));
}

/** @param {...Child} children */
export function notice(...children) {
  return el('p', { class: 'notice' }, children);
}

/**
 * @param {unknown} error
 * @param {() => unknown} [retry]
 */
export function failure(error, retry) {
  const message = error instanceof Error ? error.message : String(error);
  return el('div', { class: 'failure', role: 'alert' }, el('p', {}, message), retry && button('Try again', retry));
}

/** @param {Progress} progress */
export function progressBar({ stage, done, total }) {
  const steps = total > 0 ? `: ${percent(done / total)}` : '…';
  return el(
    'label',
    { class: 'progress' },
    stage.charAt(0).toUpperCase() + stage.slice(1) + steps,
    el('progress', total > 0 ? { value: done, max: total } : {}),
  );
}
