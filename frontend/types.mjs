// Writes src/api/*.gen.* from the Python models. With --check, fails where they are stale.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import openapiTS, { astToString } from "openapi-typescript";

const python = process.platform === "win32" ? "../.venv/Scripts/python.exe" : "../.venv/bin/python";
const { therapies, ...documents } = JSON.parse(
  execFileSync(python, ["schema.py"], { maxBuffer: 2 ** 26 }),
);

const files = { "therapies.gen.json": `${JSON.stringify(therapies, null, 2)}\n` };
for (const [name, document] of Object.entries(documents)) {
  const types = await openapiTS(document, {
    defaultNonNullable: false,
    rootTypes: true,
    rootTypesNoSchemaPrefix: true,
  });
  files[`${name}.gen.ts`] = `// Written by \`npm run types\`. Do not edit.\n${astToString(types)}`;
}

for (const [name, text] of Object.entries(files)) {
  const path = `src/api/${name}`;
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, "utf8").replaceAll("\r\n", "\n") !== text) {
    console.error(`${path} is stale. Run \`npm run types\` in frontend/.`);
    process.exitCode = 1;
  }
}
