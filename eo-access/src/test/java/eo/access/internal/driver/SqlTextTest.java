package eo.access.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlTextTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "select a from \"my table\" t0 where b = 'insert into x' | true  | false | my table",
                "/* update x set */ (select a from `db`.`t`)             | true  | false | db.t",
                "select a from t for no key update of t                  | true  | true  | t",
                "with gone as (delete from t returning a) select 1       | false | true  | t",
                "with n as (select 1) update t x set a = 1               | false | true  | t",
                "insert into t(a) values (1)                             | false | true  | t",
                "select 1; commit                                        | false | true  |",
                "/* Bob's */ delete from t where a = 'x'                 | false | true  | t",
                "call tidy()                                             | false | true  |"
            })
    void aStatementIsKnownByItsWordsAndNotByItsTexts(String sql, boolean reads, boolean locks, String table) {
        SqlText text = SqlSyntax.H2.read(sql);
        assertThat(List.of(text.onlyReads(), text.takesLocks())).containsExactly(reads, locks);
        assertThat(text.table()).isEqualTo(Optional.ofNullable(table));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "H2         | a = 'it''s' and b = ''                   | a = '...' and b = '...'",
                "H2         | a = 'open                                | a = '...'",
                "H2         | \"it's\" = $$x'y$$ // it's                | \"it's\" = '...'",
                "POSTGRESQL | /* a /* it's */ b */ a # 'x' -- 'y       | a # '...'",
                "POSTGRESQL | a$1 = $1 or $q$ $$ $q$ = E'it\\'s' end    | a$1 = $1 or '...' = E'...' end",
                "POSTGRESQL | t1234.c5678 in (12, 98765, 12.50, 0xff)  | t1234.c5678 in (12, ..., ..., ...)",
                "MYSQL      | a = 'it\\'s' and b = 'x' end              | a = '...' end",
                "MYSQL      | `it's` = \"x'y\" and 1--1 # it's          | `it's` = '...' and 1--1",
                "MYSQL      | /*!40000 drop table t */ /* /* it's */   | drop table t"
            })
    void commentsAndLiteralsAreLeftOutInEachSyntax(String product, String sql, String expected) {
        SqlSyntax syntax = Map.of("H2", SqlSyntax.H2, "POSTGRESQL", SqlSyntax.POSTGRESQL, "MYSQL", SqlSyntax.MYSQL)
                .get(product);
        assertThat(syntax.read(sql).withoutLiterals()).isEqualTo(expected);
    }

    @Test
    void onlyAChangeBeforeAnotherStatementCounts() {
        assertThat(Stream.of(
                                "update t set a = 1; drop table u",
                                "update t set a = ';';",
                                "create trigger x begin set a = 1; update t set a = 1; end")
                        .map(sql -> SqlSyntax.MYSQL.read(sql).writesBeforeLast()))
                .containsExactly(true, false, false);
    }
}
