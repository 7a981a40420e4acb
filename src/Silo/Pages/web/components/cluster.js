// The links that hold a group together, as a graph. The weakest is in the middle, with what it joins on either side.
import { button, el, hint, svg } from './dom.js';
import { resourceName } from './resource.js';
import { count, score, shortName } from './text.js';

const NODE_WIDTH = 154,
  NODE_HEIGHT = 62,
  COLUMN_WIDTH = 232,
  ROW_HEIGHT = 72;
const MOST_NODES = 24;

/** @typedef {{ resource: Resource, column: number, row: number, children: GraphNode[] }} GraphNode */

/**
 * Shows the weakest link's pair at once, and any other when its score is pressed.
 * @template {Pair} Link
 * @param {Link[]} links The weakest first, and at least one. A resource must be the same object in all of its links.
 * @param {number} size How many members the group has.
 * @param {(link: Link) => unknown} show
 * @param {HrefOf} [hrefOf]
 */
export function clusterGraph(links, size, show, hrefOf) {
  const { nodes, edges } = layOut(links);
  const first = Math.min(...nodes.map(node => node.column));
  /** @param {GraphNode} node */
  const corner = node => ({ x: (node.column - first) * COLUMN_WIDTH, y: node.row * ROW_HEIGHT });
  const width = Math.max(...nodes.map(node => corner(node).x)) + NODE_WIDTH;
  const height = Math.max(...nodes.map(node => corner(node).y)) + NODE_HEIGHT;

  const drawn = edges.map(({ link: pair, ends }, i) => {
    const [a, b] = ends.map(corner).sort((p, q) => p.x - q.x);
    const [x1, y1, x2, y2] = [a.x + NODE_WIDTH, a.y + NODE_HEIGHT / 2, b.x, b.y + NODE_HEIGHT / 2];
    const middle = (x1 + x2) / 2,
      isWeakest = i === 0 && links.length > 1;
    // Siblings' lines start together, so a score stands level with the child, where its line is alone.
    const pill = button([isWeakest && el('small', {}, 'weakest '), pair.known ? 'known' : score(pair.score)], () => choose(i), {
      class: isWeakest ? 'pill weakest' : 'pill',
      style: { left: `${middle}px`, top: `${corner(ends[1]).y + NODE_HEIGHT / 2}px` },
    });
    const bend = corner(ends[0]).x < corner(ends[1]).x ? x1 + 8 : x2 - 8;
    return { pill, line: svg('path', { class: isWeakest && 'weakest', d: `M${x1},${y1}H${bend}V${y2}H${x2}` }) };
  });

  /** @param {number} chosen */
  const choose = chosen => {
    drawn.forEach(({ pill }, i) => pill.setAttribute('aria-pressed', String(i === chosen)));
    show(edges[chosen].link);
  };
  choose(0);

  const scroller = el(
    'div',
    { class: 'cluster' },
    el(
      'div',
      { style: { width: `${width}px`, height: `${height}px` } },
      svg(
        'svg',
        { width, height, 'aria-hidden': 'true' },
        drawn.map(edge => edge.line),
      ),
      nodes.map(node =>
        el(
          'span',
          {
            class: 'node',
            style: { left: `${corner(node).x}px`, top: `${corner(node).y}px`, width: `${NODE_WIDTH}px`, height: `${NODE_HEIGHT}px` },
          },
          resourceName(node.resource, hrefOf?.(node.resource)),
          node.resource.label && el('bdi', { class: 'id' }, shortName(node.resource.id)),
        ),
      ),
      drawn.map(edge => edge.pill),
    ),
  );

  const scrolls = el('span');

  // It has no width until it is on the page.
  const centring = new ResizeObserver(() => {
    if (scroller.clientWidth === 0) return;
    scroller.scrollLeft = drawn[0].pill.offsetLeft - scroller.clientWidth / 2;
    scroller.scrollTop = drawn[0].pill.offsetTop - scroller.clientHeight / 2;
    if (width > scroller.clientWidth || height > scroller.clientHeight) scrolls.append(' Scroll the graph for the rest of it.');
    centring.disconnect();
  });
  centring.observe(scroller);

  return [
    scroller,
    size > 2 &&
      hint(
        'Press a score to see its pair below.',
        scrolls,
        size > nodes.length && ` Not drawn: ${count(size - nodes.length, 'member')} further from the weakest link.`,
      ),
  ];
}

/**
 * Grows a tree from each end of the first link, breadth first. A node stands level with the middle of its children.
 * @template {Pair} Link
 * @param {Link[]} links
 */
function layOut(links) {
  /** @type {GraphNode[]} */
  const nodes = [links[0].left, links[0].right].map((resource, column) => ({ resource, column, row: 0, children: [] }));
  const edges = [{ link: links[0], ends: [nodes[0], nodes[1]] }];
  for (const parent of nodes) {
    for (const pair of links) {
      const other = pair.left === parent.resource ? pair.right : pair.right === parent.resource ? pair.left : null;
      if (!other || nodes.length === MOST_NODES || nodes.some(node => node.resource === other)) continue;
      const child = { resource: other, column: parent.column + (parent.column > 0 ? 1 : -1), row: 0, children: [] };
      parent.children.push(child);
      nodes.push(child);
      edges.push({ link: pair, ends: [parent, child] });
    }
  }

  /** @type {(node: GraphNode, top: number) => number} Gives the first row that is free after the node's tree. */
  const place = (node, top) => {
    const free = Math.max(
      top + 1,
      node.children.reduce((row, child) => place(child, row), top),
    );
    node.row = (top + free - 1) / 2;
    return free;
  };
  const roots = nodes.slice(0, 2),
    rows = roots.map(root => place(root, 0));
  roots.forEach((root, i) => place(root, (Math.max(...rows) - rows[i]) / 2));
  return { nodes, edges };
}
