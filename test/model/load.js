// Model files of the tests' own making.
import { loadModel } from '../../src/model/load.js';
import { refusal, saved } from '../input/files.js';

export const load = (text, options, name = 'shop.yaml') => loadModel(saved(text, name), options);

/** The message that a model file is refused with, without the folder. */
export const faultsOf = (...file) => refusal(load(...file));

/** One field of every buffer, as plain data. */
export const column = ({ buffers }, field) => buffers.map((buffer) => buffer[field]).toJS();
