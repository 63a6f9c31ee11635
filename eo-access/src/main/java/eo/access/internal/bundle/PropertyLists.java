package eo.access.internal.bundle;

import com.dd.plist.ASCIIPropertyListParser;
import com.dd.plist.NSArray;
import com.dd.plist.NSData;
import com.dd.plist.NSDate;
import com.dd.plist.NSDictionary;
import com.dd.plist.NSNumber;
import com.dd.plist.NSObject;
import com.dd.plist.PropertyListFormatException;
import com.dd.plist.XMLPropertyListParser;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Turns the bytes of a property list into texts, lists and maps, and back. No error quotes the file, which may hold a password. */
final class PropertyLists {
    static final int MAX_DEPTH = 64;
    private static final int WIDTH = 160;
    private static final Pattern DECLARED = Pattern.compile("^<\\?xml[^>]*encoding=[\"']([\\w-]+)");
    /** A no-break space, or else quoted text or a comment, which are skipped. */
    private static final Pattern NO_BREAK = Pattern.compile("\u00A0|\"(?:[^\"\\\\]++|\\\\.)*+\"|//.*|(?s:/\\*.*?\\*/)");

    private static final Pattern XML_COMMENT = Pattern.compile("<!--(.*?)-->", Pattern.DOTALL);
    private static final Pattern POSITION = Pattern.compile("^Expected '.'(?: or '.')*|^Reached end of input");

    private PropertyLists() {}

    /** {@code legacy} is for text that is not Unicode; without it, {@code assumed} hears which character set was taken. */
    static Object parse(byte[] bytes, @Nullable Charset legacy, Consumer<Charset> assumed) throws IOException {
        String text = decode(bytes, legacy, assumed)
                .replaceFirst("^\uFEFF+", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        String start = text.stripLeading();
        if (start.isEmpty() || start.startsWith("bplist")) {
            throw new IOException(
                    start.isEmpty() ? "it is empty" : "it is a binary property list. Save it as text or XML");
        } else if (start.startsWith("<") && text.contains("<!ENTITY")) {
            throw new IOException("it declares an XML entity, which a model may not");
        }
        try {
            return plain(
                    start.startsWith("<")
                            ? XMLPropertyListParser.parse(document(start))
                            : ASCIIPropertyListParser.parse(withPlainBlanks(text)),
                    0);
        } catch (ParseException e) {
            Matcher kind = POSITION.matcher(String.valueOf(e.getMessage()));
            long line = text.chars()
                            .limit(Math.max(0, e.getErrorOffset()))
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            throw new IOException(
                    String.valueOf(e.getMessage()).contains("nesting")
                            ? tooDeep()
                            : "it is no property list, at line " + line
                                    + (kind.find() ? " (" + kind.group() + ")" : ""));
        } catch (StackOverflowError e) {
            // The parser's own limit is more than a small stack holds.
            throw new IOException(tooDeep());
        } catch (SAXParseException e) {
            throw new IOException("it is no well-formed XML, at line " + e.getLineNumber());
        } catch (SAXException | ParserConfigurationException | PropertyListFormatException | RuntimeException e) {
            throw new IOException(
                    String.valueOf(e.getMessage()).contains("nesting") ? tooDeep() : "it is no property list");
        }
    }

    /** Text pasted from a web page is indented with no-break spaces, which would become part of a key. */
    private static String withPlainBlanks(String text) {
        return text.indexOf('\u00A0') < 0
                ? text
                : NO_BREAK.matcher(text)
                        .replaceAll(
                                found -> found.group().length() == 1 ? " " : Matcher.quoteReplacement(found.group()));
    }

    private static String tooDeep() {
        return "it is nested more than " + MAX_DEPTH + " deep";
    }

    private static Document document(String xml) throws IOException, SAXException, ParserConfigurationException {
        DocumentBuilder builder;
        // Its factory is shared, and not thread-safe.
        synchronized (PropertyLists.class) {
            builder = XMLPropertyListParser.getDocBuilder();
        }
        builder.setErrorHandler(new DefaultHandler());
        builder.setEntityResolver((publicID, systemID) -> new InputSource(new StringReader("")));
        return builder.parse(new InputSource(new StringReader(xml)));
    }

    private static String decode(byte[] bytes, @Nullable Charset legacy, Consumer<Charset> assumed) {
        int first = bytes.length < 4 ? 1 : ByteBuffer.wrap(bytes).getInt();
        if (first == 0xFEFF || first == 0xFFFE0000) {
            return new String(bytes, Charset.forName("UTF-32"));
        } else if (first >>> 16 == 0xFEFF || first >>> 16 == 0xFFFE) {
            return new String(bytes, StandardCharsets.UTF_16);
        } else if (bytes.length >= 4 && (bytes[0] == 0) != (bytes[1] == 0)) {
            return new String(bytes, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUnicode) {
            Matcher declared = DECLARED.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
            if (declared.find()
                    && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")
                    && Character.isLetter(declared.group(1).charAt(0))
                    && Charset.isSupported(declared.group(1))) {
                return new String(bytes, Charset.forName(declared.group(1)));
            } else if (legacy != null) {
                return new String(bytes, legacy);
            }
            // Accents are mostly on small letters, which the wrong one of the two turns into capitals and signs.
            Charset likely = Stream.of("windows-1252", "x-MacRoman")
                    .filter(Charset::isSupported)
                    .map(Charset::forName)
                    .max(Comparator.comparingLong(charset -> new String(bytes, charset)
                            .chars()
                            .filter(Character::isLowerCase)
                            .count()))
                    .orElse(StandardCharsets.ISO_8859_1);
            assumed.accept(likely);
            return new String(bytes, likely);
        }
    }

    private static Object plain(@Nullable NSObject value, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new IOException(tooDeep());
        } else if (value instanceof NSDictionary dictionary) {
            Map<String, Object> map = new TreeMap<>();
            for (Map.Entry<String, NSObject> entry : dictionary.entrySet()) {
                map.put(entry.getKey(), plain(entry.getValue(), depth + 1));
            }
            return Collections.unmodifiableMap(map);
        } else if (value instanceof NSArray array) {
            List<Object> list = new ArrayList<>();
            for (NSObject element : array.getArray()) {
                list.add(plain(element, depth + 1));
            }
            return List.copyOf(list);
        } else if (value instanceof NSNumber number && number.isBoolean()) {
            return number.boolValue() ? "Y" : "N";
        } else if (value instanceof NSDate date) {
            return date.getDate().toInstant().toString();
        }
        return value instanceof NSData data
                ? HexFormat.of().formatHex(data.bytes())
                : value == null ? "" : value.toString();
    }

    /** The comments of a file, each as one of the old ASCII style. */
    static List<String> comments(byte[] bytes) {
        String text = decode(bytes, null, assumed -> {}).replaceFirst("^\uFEFF+", "");
        return text.stripLeading().startsWith("<")
                ? XML_COMMENT
                        .matcher(text)
                        .results()
                        .map(found -> "/*" + found.group(1).replace("*/", "* /") + "*/")
                        .toList()
                : NO_BREAK.matcher(text)
                        .results()
                        .map(MatchResult::group)
                        .filter(found -> found.startsWith("/"))
                        .toList();
    }

    /** In the old ASCII style, which every tool reads. */
    static String format(Map<String, Object> dictionary) {
        return format(dictionary, "") + "\n";
    }

    /** The library's own layout has no stable indentation, and these files are kept under version control. */
    private static String format(Object value, String indent) {
        String inner = indent + "    ";
        if (value instanceof Map<?, ?> map) {
            List<String> entries = map.entrySet().stream()
                    .map(entry -> format(entry.getKey(), inner) + " = " + format(entry.getValue(), inner) + ";")
                    .sorted()
                    .toList();
            return block("{", entries, "", "}", indent);
        } else if (value instanceof List<?> list) {
            return block(
                    "(", list.stream().map(element -> format(element, inner)).toList(), ",", ")", indent);
        }
        String text = value.toString();
        return text.matches("[A-Za-z_]\\w*|\\d{1,3}")
                ? text
                : text.chars()
                        .mapToObj(c -> c == '"' || c == '\\'
                                ? "\\" + (char) c
                                : c < ' ' || c > '~'
                                        ? "\\U" + HexFormat.of().toHexDigits((char) c)
                                        : Character.toString(c))
                        .collect(Collectors.joining("", "\"", "\""));
    }

    private static String block(String open, List<String> parts, String separator, String close, String indent) {
        String line = open + String.join(separator + " ", parts) + close;
        return indent.length() + line.length() <= WIDTH && !line.contains("\n")
                ? line
                : parts.stream()
                        .map(part -> indent + "    " + part)
                        .collect(Collectors.joining(separator + "\n", open + "\n", "\n" + indent + close));
    }
}
