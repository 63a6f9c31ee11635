package eo.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects the figure of each round for each cell, and prints Markdown with their median and range. */
final class Tables {
    private final Map<String, Map<String, Map<String, List<Double>>>> tables = new LinkedHashMap<>();

    void note(String table, String row, String column, double figure) {
        tables.computeIfAbsent(table, unused -> new LinkedHashMap<>())
                .computeIfAbsent(row, unused -> new LinkedHashMap<>())
                .computeIfAbsent(column, unused -> new ArrayList<>())
                .add(figure);
    }

    void print() {
        tables.forEach((title, rows) -> {
            List<String> columns = rows.values().stream()
                    .flatMap(cells -> cells.keySet().stream())
                    .distinct()
                    .toList();
            System.out.println(
                    "\n| " + title + " | " + String.join(" | ", columns) + " |\n|---|" + "---|".repeat(columns.size()));
            rows.forEach((row, cells) -> System.out.println(columns.stream()
                    .map(column -> cells.containsKey(column) ? spread(cells.get(column)) : "")
                    .collect(Collectors.joining(" | ", "| " + row + " | ", " |"))));
        });
    }

    private static String spread(List<Double> figures) {
        List<String> sorted = figures.stream()
                .sorted()
                .map(figure ->
                        String.format(Locale.ROOT, figure >= 100 ? "%,.0f" : figure >= 10 ? "%.1f" : "%.2f", figure))
                .toList();
        String least = sorted.get(0);
        String greatest = sorted.get(sorted.size() - 1);
        return sorted.get(sorted.size() / 2) + (least.equals(greatest) ? "" : " (" + least + "–" + greatest + ")");
    }
}
