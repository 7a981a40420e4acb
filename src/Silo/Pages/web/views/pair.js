// Any two resources, with a verdict to give.
import { address, resourceAddress } from '../app/addresses.js';
import { collectionApi, nullIf } from '../app/api.js';
import { actionForm } from '../app/waiting.js';
import { el, link } from '../components/dom.js';
import { pairDetails } from '../components/pair.js';
import { notice } from '../components/states.js';

/** @param {Visit} visit */
export async function pairView(visit) {
  return [el('h1', {}, 'Pair'), await judgedPair(visit, visit.query.get('left') ?? '', visit.query.get('right') ?? '')];
}

/**
 * @param {Visit} visit
 * @param {string} left
 * @param {string} right
 */
export async function loadPair(visit, left, right) {
  const api = collectionApi(visit);
  const [first, second, explanation] = await Promise.all([
    api.description(left),
    api.description(right),
    api.explanation(left, right).catch(nullIf('not-resolved', 'not-found')),
  ]);
  return { explanation, details: pairDetails(first, second, explanation, resourceAddress(visit.name)) };
}

/**
 * The pair under the buttons for a verdict, which shows the page anew.
 * @param {Visit} visit
 * @param {string} left
 * @param {string} right
 */
export async function judgedPair(visit, left, right) {
  const api = collectionApi(visit),
    { explanation, details } = await loadPair(visit, left, right);
  if (!explanation) {
    return [notice('There is no evidence to show until these two have been ', link(address(visit.name), {}, 'resolved'), '.'), details];
  }

  /** @type {(label: string, act: () => Promise<unknown>) => Child} */
  const action = (label, act) => actionForm(() => act().then(visit.reload), el('button', {}, label));
  const isKnown = explanation.reason === 'knownSame' || explanation.reason === 'knownDifferent';
  return [
    visit.server.canWrite &&
      el(
        'div',
        { class: 'toolbar' },
        el('strong', {}, isKnown ? `These are known to be ${explanation.same ? 'the same' : 'different'}.` : 'Are these the same thing?'),
        isKnown
          ? action('Undo the verdict', () => api.undo(left, right))
          : [
              action('Same', () => api.judge({ left, right, same: true })),
              action('Different', () => api.judge({ left, right, same: false })),
            ],
      ),
    details,
  ];
}
