edition: 2
strict: true
import-support: true
