package bank;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import eo.spring.EOContexts;
import eo.spring.EOJson;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

// @start controller
@RestController
@Transactional
public class AccountController {
    private final EOContexts contexts;
    private final JdbcTemplate jdbc;

    public AccountController(EOContexts contexts, JdbcTemplate jdbc) {
        this.contexts = contexts;
        this.jdbc = jdbc;
    }

    @PostMapping("/accounts")
    public EOJson open(@RequestParam String owner) {
        EOEditingContext ec = contexts.current();
        Account account = Account.create(ec, owner, 0);
        ec.saveChanges(); // writes the row and gets its key, without a commit
        jdbc.update("insert into audit_entry (account_id, note) values (?, ?)", account.id(), "For " + owner);
        return EOJson.of(account);
    }

    @PostMapping("/accounts/{id}/deposits")
    public void deposit(@PathVariable long id, @RequestParam int amount) {
        Account account = find(id);
        account.setBalance(Math.addExact(account.balance(), amount)); // saved at the commit
        jdbc.update("insert into audit_entry (account_id, note) values (?, ?)", id, "Paid " + amount);
    }

    private Account find(long id) {
        return Account.fetchByKey(contexts.current(), id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }
    // @end

    @GetMapping("/accounts")
    @Transactional(readOnly = true)
    public List<EOJson> all() {
        return EOJson.listOf(contexts.current()
                .objectsWithFetchSpecification(
                        EOFetchSpecification.of(Account.class).orderBy(Account.ID.ascending())));
    }

    @GetMapping("/accounts/{id}")
    @Transactional(readOnly = true)
    public ResponseEntity<EOJson> show(@PathVariable long id) {
        Account account = find(id);
        return ResponseEntity.ok().eTag(account.baselineToken()).body(EOJson.of(account));
    }

    /** It is a conflict if the account has changed since the client got the tag. */
    @PutMapping("/accounts/{id}")
    public void rename(@PathVariable long id, @RequestParam String owner, @RequestHeader("If-Match") String tag) {
        Account account = find(id);
        contexts.current().expectBaseline(account, tag.replace("\"", ""));
        account.setOwner(owner);
    }

    @GetMapping("/accounts/{id}/audit")
    @Transactional(readOnly = true)
    public List<EOJson> audit(@PathVariable long id) {
        return EOJson.listOf(contexts.current()
                .objectsWithFetchSpecification(
                        AuditEntry.where(EOQualifier.qualifierWithQualifierFormat("accountId = %@", id))
                                .orderBy(EOSortOrdering.ascending("id"))));
    }
    // @start controller
}
// @end
