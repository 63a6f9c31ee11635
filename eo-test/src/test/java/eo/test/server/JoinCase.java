package eo.test.server;

import static java.sql.Connection.TRANSACTION_READ_COMMITTED;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.fixture.Owner;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** A test of contexts that join a caller's transaction. */
abstract class JoinCase extends ServerCase {
    final Connection connect() throws SQLException {
        return DriverManager.getConnection(patientUrl());
    }

    final Owner join(EOEditingContext ec) {
        return join(eo.stack(), ec, TRANSACTION_READ_COMMITTED);
    }

    final Owner join(EOStack stack, EOEditingContext ec, int isolation) {
        return join(stack, ec, new Owner(this::connect, isolation));
    }

    final Owner join(EOStack stack, EOEditingContext ec, Owner owner) {
        stack.joinTransaction(ec, closing(owner));
        return owner;
    }

    final Object hits() {
        return stored("select hits from counter where id = 1");
    }
}
