// `node convert.js FOLDER` reads each mesh and matrix there, and writes it again beside it, for test_formats.py.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as io from '../../dist/index.js';

const NAME = 'flux <é & "q">';

function convertMesh(file) {
  const mesh = io.readGmsh(readFileSync(file), { file });
  const plane = mesh.coordinates.filter((_, k) => k % 3 < 2);
  const data = [...mesh.data, { name: NAME, on: 'nodes', components: 2, values: plane }];
  writeFileSync(`${file}.vtu`, io.writeVtu(mesh, data));
  writeFileSync(`${file}.plain.vtu`, io.writeVtu(mesh, data, { compress: false }));
  const groups = mesh.groups.map(({ name, members }) => [name, members.length]);
  writeFileSync(`${file}.json`, JSON.stringify(Object.fromEntries(groups)));
}

function convertMatrix(file) {
  const matrix = io.readMatrixMarket(readFileSync(file), { file });
  const vector = matrix.columns === 1 && io.readMatrixMarketVector(readFileSync(file));
  writeFileSync(
    `${file}.out`,
    vector ? io.writeMatrixMarketVector(vector.values, vector.complex) : io.writeMatrixMarket(matrix),
  );
}

process.chdir(process.argv[2]);
for (const file of readdirSync('.')) (file.endsWith('.msh') ? convertMesh : convertMatrix)(file);
