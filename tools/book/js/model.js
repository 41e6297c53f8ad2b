/**
 * Stands in for a widget's model where there is no kernel.
 * @implements {Model}
 */
export class PageModel {
  /**
   * @param {Record<string, unknown>} state
   * @param {(message: any) => void} receive does Python's part, when the widget sends a message
   */
  constructor(state, receive) {
    this.state = state;
    this.send = receive;
    /** @type {Record<string, Set<(content?: any) => void>>} */
    this.listeners = {};
  }

  /** @param {string} name */
  get(name) {
    return this.state[name];
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  set(name, value) {
    this.state[name] = value;
    this.emit(`change:${name}`);
  }

  save_changes() {}

  /**
   * @param {string} event
   * @param {(content?: any) => void} callback
   */
  on(event, callback) {
    this.listeners[event] ??= new Set();
    this.listeners[event].add(callback);
  }

  /**
   * @param {string} event
   * @param {(content?: any) => void} callback
   */
  off(event, callback) {
    this.listeners[event]?.delete(callback);
  }

  /**
   * Tell the widget of an event. An answer to its message is "msg:custom".
   * @param {string} event
   * @param {unknown} [content]
   */
  emit(event, content) {
    for (const callback of this.listeners[event] ?? []) callback(content);
  }
}
