// The verdicts in force, each of which can be taken back.
import { address } from '../app/addresses.js';
import { collectionApi } from '../app/api.js';
import { actionForm, namedLater, pagedList } from '../app/waiting.js';
import { el, hint, link } from '../components/dom.js';
import { resourceWithId } from '../components/resource.js';
import { empty } from '../components/states.js';
import { downloads } from './downloads.js';

/** @param {Visit} visit */
export async function verdictsView(visit) {
  const api = collectionApi(visit),
    first = await api.verdicts(null);

  /** @param {Verdict} verdict */
  const row = ({ left, right, same }) => [
    el('span', { class: same ? 'badge same' : 'badge' }, same ? 'Same' : 'Different'),
    [left, right].map(id => namedLater({ id, label: null }, api.description, resourceWithId)),
    link(address(visit.name, 'pair', { left, right }), { class: 'number' }, 'Compare'),
    visit.server.canWrite && actionForm(() => api.undo(left, right).then(visit.reload), el('button', {}, 'Undo')),
  ];

  return [
    el('h1', {}, 'Verdicts'),
    first.items.length === 0
      ? empty('There are no verdicts yet.', link(address(visit.name, 'review'), {}, 'Review the least certain pairs'))
      : [
          hint('A verdict outranks any score, and stays in force when the collection is resolved again.'),
          pagedList(first, api.verdicts, row, 'rows verdicts'),
          downloads(visit),
        ],
  ];
}
