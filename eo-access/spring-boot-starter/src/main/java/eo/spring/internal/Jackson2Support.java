package eo.spring.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.PropertyNamingStrategy;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.spring.EOJson;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Teaches Boot's Jackson 2 mapper our types. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(SimpleModule.class)
public final class Jackson2Support {
    @Bean
    SimpleModule eoJackson2Module() {
        return new SimpleModule("eo")
                .addSerializer(EOEnterpriseObject.class, new Writer(null))
                .addSerializer(EOJson.class, new Writer(null))
                .addSerializer(EOGlobalID.class, new Writer(null));
    }

    /** It hands on the property that holds the value, so that annotations there apply as to a map. */
    private static final class Writer extends JsonSerializer<Object> implements ContextualSerializer {
        private final @Nullable BeanProperty holder;

        Writer(@Nullable BeanProperty holder) {
            this.holder = holder;
        }

        @Override
        public Writer createContextual(SerializerProvider provider, @Nullable BeanProperty property) {
            return new Writer(property);
        }

        @Override
        public void serialize(Object value, JsonGenerator out, SerializerProvider provider) throws IOException {
            SerializationConfig config = provider.getConfig();
            PropertyNamingStrategy naming = config.getPropertyNamingStrategy();
            Object written =
                    JsonValues.written(value, key -> naming == null ? key : naming.nameForField(config, null, key));
            provider.findPrimaryPropertySerializer(written.getClass(), holder).serialize(written, out, provider);
        }
    }
}
