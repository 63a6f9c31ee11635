package eo.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseOptionsTest {
    @ParameterizedTest
    @CsvSource({
        "'', sslMode=trust",
        "?sslMode=PREFERRED, sslMode=trust",
        "?sslMode=VERIFY_IDENTITY&useSSL=false, sslMode=VERIFY_IDENTITY",
        "?useSSL=false, sslMode=disable",
        "?useSSL=true&verifyServerCertificate=false, sslMode=trust",
        "?verifyServerCertificate=true, sslMode=verify-ca"
    })
    void aUrlOfMySQLsAsksMariaDBsDriverForTheSameEncryption(String given, String expected) {
        assertThat(DatabaseOptions.forMariaDBsDriver("jdbc:mysql://127.0.0.1/shop" + given)
                        .split("[?&]+", 0))
                .containsExactly("jdbc:mariadb://127.0.0.1/shop", expected);
    }
}
