package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EODatabaseChannel;
import eo.access.EODatabaseContext;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import manual.fixture.ShopExamples;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

class OwnSqlTest extends ShopExamples {
    @Test
    void sqlJoinsTheContextsTransaction() {
        // @start dsl
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            EODatabaseContext store = EODatabaseContext.registeredDatabaseContextForModel("Shop", ec);
            store.dsl(ec).execute("update track set unit_price = unit_price * ?, version = version + 1", 2);
            // @end
            assertThat(stored("select unit_price from track where id = 1")).isEqualTo(new BigDecimal("0.99"));
            // @start dsl
            ec.saveChanges(); // commits
        });
        // @end

        assertThat(stored("select unit_price from track where id = 1")).isEqualTo(new BigDecimal("1.98"));
    }

    @Test
    void aQueryGivesObjects(EOEditingContext ec) {
        EODatabaseContext store = EODatabaseContext.registeredDatabaseContextForModel("Shop", ec);
        // @start objects
        var query = DSL.resultQuery("select * from track order by plays * unit_price desc limit 2");
        List<EOEnterpriseObject> bestSellers = store.objectsWithQuery(ec, "Track", query);
        // @end

        assertThat(bestSellers).containsExactly(track(ec, 2), track(ec, 5));
    }

    // @start channel
    List<Map<String, Object>> playsByAlbum(EOEditingContext ec) {
        EODatabaseContext store = EODatabaseContext.registeredDatabaseContextForModel("Shop", ec);
        EODatabaseChannel channel = store.availableChannel();
        channel.lock();
        try {
            String sql = "select album_id, sum(plays) as plays from track where plays > ? group by album_id";
            return channel.adaptorChannel().rawRowsForSQL(sql, 10);
        } finally {
            channel.unlock();
        }
    }
    // @end

    @Test
    void aChannelGivesRows(EOEditingContext ec) {
        assertThat(playsByAlbum(ec)).extracting(row -> row.get("plays")).containsExactlyInAnyOrder(30L, 20L);
    }
}
