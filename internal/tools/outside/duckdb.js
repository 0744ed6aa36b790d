// Runs the SQL statements of a JSON array on standard input, and prints their results as JSON.
// The argument is the folder of @duckdb/node-api.

// The package's decoder would drop a byte order mark at the start of a value.
globalThis.TextDecoder = class extends TextDecoder {
  constructor() {
    super("utf-8", { ignoreBOM: true });
  }
};
const { DuckDBInstance } = require(process.argv[1]);

async function main() {
  // CSV and Parquet are built in. Nothing may be fetched from the network.
  const settings = { autoinstall_known_extensions: "false", autoload_known_extensions: "false", threads: "1" };
  const connection = await (await DuckDBInstance.create(":memory:", settings)).connect();
  const results = [];
  for (const statement of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
    const reader = await connection.runAndReadAll(statement).catch((error) => {
      throw new Error(`${statement}\n${error.message}`);
    });
    results.push({
      columns: reader.columnNames(),
      types: reader.columnTypes().map(String),
      rows: reader.getRows().map((row) => row.map((value) => (value === null ? null : String(value)))),
    });
  }
  process.stdout.write(JSON.stringify(results));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
