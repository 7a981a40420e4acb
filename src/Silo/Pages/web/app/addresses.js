// Each page has an address of its own, `#/collection/view?parameters`, so it can be bookmarked and sent.

/**
 * @param {string} name The collection.
 * @param {string} view
 * @param {Record<string, string>} parameters
 */
export function address(name, view = 'overview', parameters = {}) {
  const query = String(new URLSearchParams(parameters));
  return `#/${name}/${view}${query && `?${query}`}`;
}

/** @type {(name: string) => (resource: Resource) => string} */
export const resourceAddress =
  name =>
  ({ id }) =>
    address(name, 'resource', { id });

/** The collection's name is empty on the first page. */
export function currentAddress() {
  const [, name = '', view = '', query = ''] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { name, view: name ? view || 'overview' : 'collections', query: new URLSearchParams(query) };
}
