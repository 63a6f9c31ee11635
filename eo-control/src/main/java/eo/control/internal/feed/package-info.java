/**
 * Word that a row or a list is out of date. A commit appends notices to a ring, and each context reads on from its own
 * position when it is next locked.
 *
 * <p>Notices are immutable. The ring is thread-safe: writers take its monitor, and readers take no lock.
 *
 * <p>Start at {@link eo.control.internal.feed.Notice}, and then {@link eo.control.internal.feed.ChangeRing}.
 * {@link eo.control.internal.feed.NoticeText} is the form in which other processes get them.
 */
@NullMarked
package eo.control.internal.feed;

import org.jspecify.annotations.NullMarked;
