using Workerd = import "/workerd/workerd.capnp";

# There is no nodejs_compat flag, and the worker can reach no network.
const config :Workerd.Config = (
  services = [
    (name = "internet", network = (allow = [])),
    (name = "jobs", worker = (
      compatibilityDate = "2025-01-01",
      modules = [
        (name = "workerd.js", esModule = embed "bundled/workerd.js"),
        (name = "allot.wasm", wasm = embed "bundled/allot.wasm"),
      ],
    )),
  ],
);
