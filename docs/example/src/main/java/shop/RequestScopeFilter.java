package shop;

import eo.control.EORequestScope;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;

/** A safety net: if a handler forgets to unlock, the lock is released and the leak is logged. */
final class RequestScopeFilter implements Filter {
    @Override
    @SuppressWarnings("try") // The scope is only closed.
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try (EORequestScope scope = EORequestScope.open(((HttpServletRequest) request).getRequestURI())) {
            chain.doFilter(request, response);
        }
    }
}
