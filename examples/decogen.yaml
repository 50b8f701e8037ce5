import-support: true
strict: true
edition: 3
