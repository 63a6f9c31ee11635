package eo.spring.internal;

import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.spring.EOJson;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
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
                .addSerializer(EOEnterpriseObject.class, new Writer(null))
                .addSerializer(EOJson.class, new Writer(null))
                .addSerializer(EOGlobalID.class, new Writer(null));
    }

    /** As in {@link Jackson2Support}, with which it shares no type. */
    private static final class Writer extends ValueSerializer<Object> {
        private final @Nullable BeanProperty holder;

        Writer(@Nullable BeanProperty holder) {
            this.holder = holder;
        }

        @Override
        public Writer createContextual(SerializationContext context, @Nullable BeanProperty property) {
            return new Writer(property);
        }

        @Override
        public void serialize(Object value, JsonGenerator out, SerializationContext context) {
            SerializationConfig config = context.getConfig();
            PropertyNamingStrategy naming = config.getPropertyNamingStrategy();
            Object written =
                    JsonValues.written(value, key -> naming == null ? key : naming.nameForField(config, null, key));
            context.findPrimaryPropertySerializer(written.getClass(), holder).serialize(written, out, context);
        }
    }
}
