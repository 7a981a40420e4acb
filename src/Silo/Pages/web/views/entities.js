// The list of entities, and one entity with the links that hold it together.
import { address, resourceAddress } from '../app/addresses.js';
import { collectionApi } from '../app/api.js';
import { later, namedLater, pagedList } from '../app/waiting.js';
import { clusterGraph } from '../components/cluster.js';
import { el, fill, hint, section } from '../components/dom.js';
import { resourceName, resourceWithId } from '../components/resource.js';
import { empty } from '../components/states.js';
import { count, nameOf, namesOf } from '../components/text.js';
import { judgedPair } from './pair.js';

const LEAST_SIZES = [2, 3, 5, 10, 100];
const MEMBERS_AT_A_TIME = 50;

/** @param {Visit} visit */
export async function entitiesView(visit) {
  const minSize = Number(visit.query.get('minSize') ?? 2);
  /** @param {string | null} cursor */
  const page = cursor => collectionApi(visit).entities({ minSize, cursor });
  const first = await page(null);
  const least = el(
    'select',
    {},
    LEAST_SIZES.map(value => el('option', { value, selected: value === minSize }, `${value} or more`)),
  );
  least.addEventListener('change', () => location.assign(address(visit.name, 'entities', { minSize: least.value })));
  return [
    el('h1', {}, 'Entities'),
    hint('Each is one real thing, and its members are the resources that describe it.'),
    el('div', { class: 'fields' }, el('label', {}, 'Members', least)),
    first.items.length === 0
      ? empty(`No entity has ${minSize} or more members.`)
      : pagedList(first, page, entity => entityRow(visit, entity)),
  ];
}

/**
 * @param {Visit} visit
 * @param {Entity} entity
 */
function entityRow(visit, { id, size, members }) {
  const href = address(visit.name, 'entity', { id });
  return [
    el(
      'span',
      { class: 'resource' },
      namedLater(namesake(members), collectionApi(visit).description, member => resourceName(member, href)),
      el(
        'bdi',
        { class: 'id clipped' },
        namesOf(members.filter(member => member.label))
          .slice(1)
          .join(' · '),
      ),
    ),
    el('span', { class: 'hint number' }, count(size, 'member')),
  ];
}

/** @param {Resource[]} members The one that their entity is called after. */
function namesake(members) {
  return members.find(member => member.label) ?? members[0];
}

/** @param {Visit} visit */
export async function entityView(visit) {
  const api = collectionApi(visit),
    hrefOf = resourceAddress(visit.name);
  const { id, size, members } = await api.entity(visit.query.get('id') ?? '');
  const byId = new Map(members.map(member => [member.id, member]));
  const links = (await api.links(id)).items.map(pair => ({
    ...pair,
    left: byId.get(pair.left.id) ?? pair.left,
    right: byId.get(pair.right.id) ?? pair.right,
  }));

  const chosen = el('div'),
    named = namesake(members);
  /** @param {Pair} pair */
  const show = ({ left, right }) =>
    fill(
      chosen,
      later(() => judgedPair(visit, left.id, right.id)),
    );
  /** @param {number} from */
  const someMembers = from => {
    const to = from + MEMBERS_AT_A_TIME;
    return { items: members.slice(from, to), next: to < size ? String(to) : null };
  };
  return [
    el('h1', {}, el('bdi', {}, nameOf(named.label ? named : await api.description(named.id)))),
    hint(`Entity ${id}, with ${count(size, 'member')}.`),
    links.length > 0 && section('What holds it together', clusterGraph(links, size, show, hrefOf)),
    chosen,
    section(
      'Members',
      pagedList(
        someMembers(0),
        async cursor => someMembers(Number(cursor)),
        member => namedLater(member, api.description, shown => resourceWithId(shown, hrefOf(shown))),
      ),
    ),
  ];
}
