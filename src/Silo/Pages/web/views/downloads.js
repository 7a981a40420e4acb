// The results as files. They are fetched and then saved, since a plain link cannot carry the key.
import { collectionApi } from '../app/api.js';
import { actionForm } from '../app/waiting.js';
import { el, fill, hint, section } from '../components/dom.js';
import { progressBar } from '../components/states.js';

const FILES = [
  { name: 'Links (TSV)', what: 'links', format: 'tsv' },
  { name: 'Links (CSV)', what: 'links', format: 'csv' },
  { name: 'Links (owl:sameAs)', what: 'links', format: 'nt' },
  { name: 'Merged graph (N-Quads)', what: 'merged' },
  { name: 'Verdicts (N-Triples)', what: 'verdicts' },
];

/** @param {Visit} visit */
export function downloads(visit) {
  const forms = FILES.map(({ name, what, format }) =>
    actionForm(
      async status => {
        fill(status, progressBar({ stage: 'downloading', done: 0, total: 0 }));
        await save(await collectionApi(visit).export(what, format));
        fill(status);
      },
      el('button', {}, name),
    ),
  );
  return section(
    'Download',
    el('div', { class: 'downloads' }, forms),
    hint('The links are every pair within an entity. In the merged graph, each entity is one resource. Both follow the verdicts.'),
  );
}

/** @param {Response} response */
async function save(response) {
  const href = URL.createObjectURL(await response.blob());
  el('a', { href, download: /filename="(.*?)"/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? '' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
