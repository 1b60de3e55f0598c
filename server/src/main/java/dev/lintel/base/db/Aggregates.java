package dev.lintel.base.db;

import dev.lintel.base.input.Json;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.postgresql.util.PGobject;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.data.convert.ConverterBuilder;
import org.springframework.data.jdbc.core.JdbcAggregateOperations;
import org.springframework.data.jdbc.core.JdbcAggregateTemplate;
import org.springframework.data.jdbc.core.convert.DataAccessStrategyFactory;
import org.springframework.data.jdbc.core.convert.DefaultJdbcTypeFactory;
import org.springframework.data.jdbc.core.convert.JdbcCustomConversions;
import org.springframework.data.jdbc.core.convert.MappingJdbcConverter;
import org.springframework.data.jdbc.core.convert.QueryMappingConfiguration;
import org.springframework.data.jdbc.core.convert.RelationResolver;
import org.springframework.data.jdbc.core.dialect.JdbcPostgresDialect;
import org.springframework.data.jdbc.core.mapping.JdbcMappingContext;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcOperations;

/**
 * Sets up Spring Data JDBC, for records that are read and written whole. Its statements run in the
 * current transaction and tenant scope of {@link Database}, like any other.
 */
@Configuration(proxyBeanMethods = false)
final class Aggregates {
  @Bean
  static JdbcAggregateOperations aggregateOperations(
      Database database, List<JsonColumn> jsonColumns) {
    JdbcPostgresDialect dialect = JdbcPostgresDialect.INSTANCE;
    JdbcCustomConversions conversions =
        JdbcCustomConversions.of(
            dialect,
            jsonColumns.stream().flatMap(column -> converters(column.type()).stream()).toList());
    JdbcMappingContext mapping = JdbcMappingContext.forPlainIdentifiers();
    mapping.setSimpleTypeHolder(conversions.getSimpleTypeHolder());
    NamedParameterJdbcOperations jdbc = database.namedStatements();
    RelationResolver noChildren =
        (parent, path) -> {
          throw new IllegalStateException("An aggregate is one row, but has children: " + path);
        };
    MappingJdbcConverter converter =
        new MappingJdbcConverter(
            mapping,
            noChildren,
            conversions,
            new DefaultJdbcTypeFactory(jdbc.getJdbcOperations(), dialect.getArraySupport()));

    JdbcAggregateTemplate template =
        new JdbcAggregateTemplate(
            converter,
            new DataAccessStrategyFactory(converter, jdbc, dialect, QueryMappingConfiguration.EMPTY)
                .create());
    template.setEntityLifecycleEventsEnabled(false);
    return template;
  }

  private static <T> Set<GenericConverter> converters(Class<T> type) {
    return ConverterBuilder.writing(type, PGobject.class, Aggregates::jsonb)
        .andReading(column -> Json.MAPPER.readValue(column.getValue(), type))
        .getConverters();
  }

  private static PGobject jsonb(Object value) {
    PGobject column = new PGobject();
    column.setType("jsonb");
    try {
      column.setValue(Json.write(value));
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return column;
  }
}
