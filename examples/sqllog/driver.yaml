from: database/sql/driver
type: Connector
with: [log, otel, prometheus]
values: all
follow: [Conn, Stmt, Tx, Rows]
stream: Query*
attr: query
only: [Connect, Prepare*, Exec*, Query*, Begin*, Commit, Rollback]

# database/sql asks each value for its optional interfaces, so the decorators must
# have just those that it has.
optional:
  - io.Closer
  - Conn:direct
  - Conn:cancellable
  - Conn:Pinger
  - Conn:SessionResetter
  - Conn:Validator
  - Conn:NamedValueChecker
  - Stmt:StmtExecContext
  - Stmt:StmtQueryContext
  - Stmt:NamedValueChecker
  - Rows:RowsNextResultSet
  - Rows:RowsColumnTypeScanType
  - Rows:RowsColumnTypeDatabaseTypeName
  - Rows:RowsColumnTypeLength
  - Rows:RowsColumnTypeNullable
  - Rows:RowsColumnTypePrecisionScale
