// Gives Node the globals of a browser. Import it before React DOM, which looks for them when it loads.
import { Window } from "happy-dom";

const window = new Window();
const { document, navigator, localStorage } = window;
for (const [name, value] of Object.entries({ window, document, navigator, localStorage }))
  Object.defineProperty(globalThis, name, { value, configurable: true });
Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });
