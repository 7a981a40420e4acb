// The API key: asked for when the server wants one, and kept until the tab is closed.
import { el, hint } from '../components/dom.js';
import { failure } from '../components/states.js';

const ITEM = 'rdfdedup-key';

/** @type {Promise<void> | null} Calls that are refused together share one prompt. */
let asking = null;

export const storedKey = () => sessionStorage.getItem(ITEM);

export const forgetKey = () => sessionStorage.removeItem(ITEM);

/** @param {boolean} wasRefused */
export function askForKey(wasRefused) {
  return (asking ??= new Promise(resolve => {
    // A header can carry no other characters.
    const input = el('input', { type: 'password', required: true, pattern: '[ -~]*', autocomplete: 'off' });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      sessionStorage.setItem(ITEM, input.value.trim());
      asking = null;
      dialog.remove();
      resolve();
    };

    // Nothing works without a key, so Escape does not dismiss it.
    /** @type {HTMLDialogElement} */
    const dialog = el(
      'dialog',
      { 'aria-labelledby': 'key-title', on: { close: () => dialog.isConnected && dialog.showModal() } },
      el(
        'form',
        { on: { submit } },
        el('h2', { id: 'key-title' }, 'This server needs an API key'),
        wasRefused && failure('The server does not know that key.'),
        el('div', { class: 'fields' }, el('label', { class: 'wide' }, 'API key', input), el('button', { class: 'primary' }, 'Continue')),
        hint('Whoever runs the server can give you one. It is kept until you close this tab.'),
      ),
    );
    document.body.append(dialog);
    dialog.showModal();
  }));
}
