package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is exported is kept for good, so lines are added here and never taken out. */
class ExportedApiTest {
    @Test
    void nothingIsAddedOrTakenAwayByAccident() {
        assertThat(Stream.of(EOAutoConfiguration.class, EOContexts.class, EOJson.class, EOStackCustomizer.class)
                        .flatMap(type -> Stream.<Executable>concat(
                                Stream.of(type.getDeclaredMethods()), Stream.of(type.getDeclaredConstructors())))
                        .filter(member -> Modifier.isPublic(member.getModifiers()))
                        .map(member -> member.toString().replaceAll("\\b[a-z]+\\.", "")))
                .containsExactlyInAnyOrder(
                        "public EOEditingContext EOContexts.current()",
                        "public static EOJson EOJson.of(EOEnterpriseObject,String[])",
                        "public static List EOJson.listOf(List,String[])",
                        "public Set EOJson.entrySet()",
                        "public abstract void EOStackCustomizer.customize(EOStack$Builder)");
    }
}
