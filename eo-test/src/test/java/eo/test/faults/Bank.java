package eo.test.faults;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOUnknownOutcomeException;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Threads;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;

/** A server that moves money until its input closes. It prints what became of each transfer. */
public final class Bank {
    static final int ACCOUNTS = 40;

    static final EOModel MODEL = EOModel.builder("Bank")
            .entity("Account", e -> {
                e.primaryKey("id", Integer.class).assigned();
                e.attribute("balance", Integer.class).required();
            })
            .entity("Transfer", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("receipt", String.class).width(36).required();
                e.attribute("amount", Integer.class).required();
                e.toOne("source", "Account").required();
                e.toOne("target", "Account").required();
            })
            .build();

    private static volatile boolean open = true;

    private Bank() {}

    /** Takes a JDBC URL, a number of threads, and perhaps the URI of a Redis. */
    public static void main(String[] args) throws IOException {
        EOStack.Builder builder =
                EOStack.builder().model(MODEL).url(args[0]).synchronizeProcesses(args[0].contains("postgresql"));
        try (EOStack stack = (args.length > 2 ? builder.synchronizeProcesses(URI.create(args[2])) : builder).build()) {
            List<Threads.Job<Void>> tellers = IntStream.range(0, Integer.parseInt(args[1]))
                    .mapToObj(seed -> Threads.start("teller-" + seed, () -> {
                        try {
                            serve(stack, new Random(seed));
                        } finally {
                            System.out.println(open ? "a teller has died" : "a teller has finished");
                        }
                    }))
                    .toList();
            System.in.readAllBytes();
            open = false;
            tellers.forEach(Threads.Job::join);
            System.out.println("closed " + stack.lockReport().locks().size());
        }
    }

    /** One context serves all of a teller's transfers, so it has to get over each fault. */
    private static void serve(EOStack stack, Random random) {
        EOEditingContext ec = stack.newEditingContext();
        while (open) {
            String receipt = UUID.randomUUID().toString();
            int from = random.nextInt(ACCOUNTS);
            int to = (from + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS;
            int amount = 1 + random.nextInt(100);
            try {
                ec.saveWithRetries(
                        20,
                        () -> OnEveryDatabase.insert(
                                ec,
                                "Transfer",
                                "receipt",
                                receipt,
                                "amount",
                                amount,
                                "source",
                                credit(ec, from, -amount),
                                "target",
                                credit(ec, to, amount)));
                System.out.println("acknowledged " + receipt);
            } catch (EOUnknownOutcomeException e) {
                System.out.println("doubtful " + receipt);
            } catch (EOException e) {
                if (!e.isRetrySafe()) {
                    throw e;
                }
                System.out.println("refused " + receipt);
            }
        }
    }

    private static EOEnterpriseObject credit(EOEditingContext ec, int id, int amount) {
        EOEnterpriseObject account = Library.find(ec, "Account", id);
        account.takeValueForKey((Integer) account.valueForKey("balance") + amount, "balance");
        return account;
    }
}
