/** What our widgets use of anywidget's model. The book supplies stand-ins with the same shape. */
interface Model {
  get(name: string): any;
  set(name: string, value: unknown): void;
  save_changes(): void;
  on(event: string, callback: (content?: any) => void): void;
  off(event: string, callback: (content?: any) => void): void;
  send(content: object): void;
}

interface Widget {
  model: Model;
  el: HTMLElement;
}

/** A path in a picture that can be dragged. Points are shares of its width and its height. */
interface GripPath {
  control: string;
  path: [number, number][];
  cursor: string;
}
