import-support: true
strict: true
