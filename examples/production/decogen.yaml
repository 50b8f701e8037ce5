import-support: true
strict: true
values: ids
