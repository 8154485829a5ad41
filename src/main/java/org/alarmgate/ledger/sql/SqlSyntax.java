package org.alarmgate.ledger.sql;

/**
 * The few parts of a query that SQLite and PostgreSQL write differently. Most are hints to SQLite's
 * planner, which PostgreSQL neither takes nor needs.
 */
public enum SqlSyntax {
  SQLITE,
  POSTGRES;

  /** Follows a table's name, to have it read through an index. */
  public String indexedBy(String index) {
    return this == SQLITE ? " INDEXED BY " + index + " " : " ";
  }

  /** An inner join whose left table is read first. */
  public String orderedJoin() {
    return this == SQLITE ? " CROSS JOIN " : " JOIN ";
  }

  /** A column that is to be grouped by sorting, and not by reading an index on it. */
  public String withoutIndex(String column) {
    return this == SQLITE ? "+" + column : column;
  }

  /** The condition that one text holds another. */
  public String contains(String whole, String part) {
    return (this == SQLITE ? "instr(" : "strpos(") + whole + ", " + part + ") > 0";
  }
}
