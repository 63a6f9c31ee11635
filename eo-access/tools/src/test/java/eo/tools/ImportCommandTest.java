package eo.tools;

import static eo.tools.Commands.eo;
import static eo.tools.Commands.execute;
import static org.assertj.core.api.Assertions.assertThat;

import eo.tools.Commands.Result;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
    @TempDir
    Path folder;

    @Test
    void itReadsAllSchemasAndLaterAddsWhatIsNew() throws SQLException {
        String url = "jdbc:h2:" + folder.resolve("db");
        Path bundle = folder.resolve("Shop.eomodeld");
        execute(
                url,
                "create schema sales; create table sales.deal(id int primary key); create table item(id int primary key); create table item_audit(id int)");
        Result first = eo("import", bundle, "--url", url, "--exclude", "*_audit");
        assertThat(first.out()).startsWith("Wrote 2 entities");
        assertThat(first.err()).contains("item_audit is left out");

        execute(url, "alter table item add deal_id int references sales.deal(id)");
        assertThat(eo("import", bundle, "--url", url, "--exclude", "*_audit")
                        .out()
                        .lines())
                .containsExactly("Added Item.deal.", "Added Deal.items.");
        assertThat(eo("import", bundle, "--url", url, "--schema", "sales").out())
                .startsWith("Nothing is new");
        assertThat(eo("check", bundle, "--url", url).code()).isZero();
        assertThat(eo("import", bundle, "--url", url, "--schema", "sale"))
                .extracting(Result::code, result -> result.err().contains("Did you mean 'SALES'"))
                .containsExactly(1, true);
    }

    @Test
    void progressTakesOneLineAndLeavesItEmpty() {
        StringWriter out = new StringWriter();
        try (ProgressLine progress = new ProgressLine(new PrintWriter(out), true)) {
            progress.show("long");
            progress.show("ab");
        }
        assertThat(out).hasToString("long\rab  \r  \r");
    }
}
