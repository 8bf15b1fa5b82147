// The script of a report.
import { mountFieldView } from '../view/field-view.js';
import { unpackScene } from './packing.js';

for (const data of document.querySelectorAll('script[data-scene]')) {
  mountFieldView(data.parentElement as HTMLElement, unpackScene(data.textContent));
}
