package bank;

import eo.control.EOValidationException;
import java.util.List;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestControllerAdvice;

// @start statuses
@RestControllerAdvice
public class Statuses {
    @ExceptionHandler(ConcurrencyFailureException.class)
    @ResponseStatus(HttpStatus.CONFLICT)
    public void conflict() {}

    @ExceptionHandler
    @ResponseStatus(HttpStatus.BAD_REQUEST)
    public List<String> refused(DataIntegrityViolationException error) {
        return error.getCause() instanceof EOValidationException invalid
                ? invalid.problems().stream()
                        .map(problem -> problem.key() + " " + problem.message())
                        .toList()
                : List.of("The database has refused a value.");
    }
}
// @end
