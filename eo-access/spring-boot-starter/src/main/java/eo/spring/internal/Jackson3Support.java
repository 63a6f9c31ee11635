package eo.spring.internal;

import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.spring.EOJson;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.PropertyNamingStrategy;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;

/** Teaches Boot's Jackson 3 mapper our types. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(SimpleModule.class)
public final class Jackson3Support {
    @Bean
    SimpleModule eoJackson3Module() {
        return new SimpleModule("eo")
                .addSerializer(EOEnterpriseObject.class, new Writer())
                .addSerializer(EOJson.class, new Writer())
                .addSerializer(EOGlobalID.class, new Writer());
    }

    private static final class Writer extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator out, SerializationContext context) {
            SerializationConfig config = context.getConfig();
            PropertyNamingStrategy naming = config.getPropertyNamingStrategy();
            context.writeValue(
                    out,
                    JsonValues.written(value, key -> naming == null ? key : naming.nameForField(config, null, key)));
        }
    }
}
