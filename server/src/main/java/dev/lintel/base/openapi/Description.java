package dev.lintel.base.openapi;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Batch;
import dev.lintel.base.api.Bodies;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.Readers;
import dev.lintel.base.input.InputSchema;
import dev.lintel.base.input.Json;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Builds the OpenAPI document. Routes and access rules come from the handler methods, bodies and
 * queries from their {@link Readers}, and answers from their return types.
 */
final class Description {
  private static final Pattern VARIABLE = Pattern.compile("([^/]+)/\\{(\\w+)}");
  private static final String JSON = "application/json";

  private final BeanFactory beans;
  private final Wording operations;
  private final Schemas schemas;

  Description(BeanFactory beans, Wording operations, Wording schemas) {
    this.beans = beans;
    this.operations = operations;
    this.schemas = new Schemas(schemas, "#/components/schemas/");
  }

  ObjectNode build(String baseUrl) {
    String frame = operations.get("$document", "frame").toString();
    ObjectNode document = (ObjectNode) Json.MAPPER.readTree(frame.replace("${BASE}", baseUrl));
    for (String tag : operations.sectionsWith("$about")) {
      document
          .withArrayProperty("tags")
          .addObject()
          .put("name", tag)
          .set("description", operations.get(tag, "$about"));
    }
    handlers()
        .forEach(
            (path, methods) ->
                methods.forEach(
                    (method, handler) ->
                        document
                            .withObjectProperty("paths")
                            .withObjectProperty(path)
                            .set(
                                method.toLowerCase(Locale.ROOT),
                                operation(method, path, handler))));
    ObjectNode problem = schemas.add("Problem", AnswerSchema.typed("object"));
    document
        .at("/components/responses")
        .forEach(refusal -> content((ObjectNode) refusal, "application/problem+json", problem));
    document.withObject("/components/schemas").setAll(schemas.all());
    return document;
  }

  /** By path and method. */
  private Map<String, Map<String, HandlerMethod>> handlers() {
    Map<String, Map<String, HandlerMethod>> handlers = new TreeMap<>();
    beans
        .getBean(RequestMappingHandlerMapping.class)
        .getHandlerMethods()
        .forEach(
            (mapping, handler) -> {
              for (String path : mapping.getPatternValues()) {
                for (var method : mapping.getMethodsCondition().getMethods()) {
                  handlers
                      .computeIfAbsent(path, key -> new TreeMap<>())
                      .put(method.name(), handler);
                }
              }
            });
    handlers
        .keySet()
        .removeIf(path -> !path.startsWith(Routes.API) && !path.startsWith(Routes.ACCESS));
    return handlers;
  }

  private ObjectNode operation(String method, String path, HandlerMethod handler) {
    String route = method + " " + path.replace(Routes.API, "");
    String tag = operations.sectionsWith(route).stream().findFirst().orElse("");
    JsonNode entry = operations.get(tag, route);
    Allowed own = handler.getMethodAnnotation(Allowed.class);
    Who who =
        requireNonNull(own != null ? own : handler.getBeanType().getAnnotation(Allowed.class))
            .value()
            .at(path);
    ObjectNode operation = Json.MAPPER.createObjectNode();
    operation.putArray("tags").add(tag);
    operation
        .put("operationId", required(entry, "id", route))
        .put("summary", required(entry, "summary", route))
        .put("description", description(who, entry))
        .put("x-allowed", who.name().toLowerCase(Locale.ROOT))
        .set("security", Json.MAPPER.valueToTree(security(who)));
    VARIABLE
        .matcher(path)
        .results()
        .forEach(
            found ->
                parameter(
                        operation,
                        found.group(1),
                        "path",
                        found.group(2),
                        AnswerSchema.typed("string"))
                    .put("required", true));
    for (MethodParameter parameter : handler.getMethodParameters()) {
      addInput(operation, path, parameter, () -> required(entry, "body", route));
    }
    entry
        .path("query")
        .forEachEntry((name, schema) -> parameter(operation, "", "query", name, schema));
    entry.path("upload").forEach(type -> file(requestBody(operation, true), type));
    addAnswers(operation, handler, entry, () -> required(entry, "answer", route));
    addRefusals(operation, method, path, who);
    return operation;
  }

  private void addInput(
      ObjectNode operation, String path, MethodParameter parameter, Supplier<String> name) {
    Class<?> type = parameter.getParameterType();
    if (type == Paging.class) {
      parameter(operation, "", "query", "limit", Json.tree(new TreeMap<>(Paging.LIMIT.schema())));
      parameter(operation, "", "query", "cursor", AnswerSchema.typed("string"));
    } else if (type == Query.class) {
      ObjectNode query = schemaOf(parameter);
      String list = path.substring(path.lastIndexOf('/') + 1);
      query
          .path("properties")
          .forEachEntry(
              (key, schema) ->
                  parameter(operation, list, "query", key, schema)
                      .put("required", Schemas.requires(query, key)));
    } else if (type == Body.class) {
      ObjectNode body = schemaOf(parameter);
      content(requestBody(operation, body.has("required")), JSON, schemas.add(name.get(), body));
    } else if (type == Patch.class) {
      content(
          requestBody(operation, true), JSON, schemas.addPatch(name.get(), schemaOf(parameter)));
    } else if (type == Bodies.class) {
      ObjectNode batch = AnswerSchema.typed("object").put("additionalProperties", false);
      batch.putArray("required").add("items");
      batch
          .withObject("/properties/items")
          .put("description", "Each is accepted or refused by itself.")
          .put("type", "array")
          .put("minItems", 1)
          .put("maxItems", Batch.MAX_ITEMS)
          .set("items", schemas.add(name.get(), schemaOf(parameter)));
      content(requestBody(operation, true), JSON, batch);
    } else if (type == JsonBody.class) {
      content(
          requestBody(operation, true),
          JSON,
          schemas.add(name.get(), AnswerSchema.typed("object")));
    }
  }

  private ObjectNode schemaOf(MethodParameter parameter) {
    return InputSchema.of(Readers.of(parameter, beans));
  }

  /** Its sentence is under {@code segment/name} if it has one for that part of a path. */
  private ObjectNode parameter(
      ObjectNode operation, String segment, String in, String name, JsonNode schema) {
    String sentence =
        operations
            .get("$" + in, segment + "/" + name)
            .asString(operations.get("$" + in, name).asString(""));
    if (sentence.isEmpty()) {
      operations.reportMissing("$" + in + ": " + name);
    }
    return operation
        .withArrayProperty("parameters")
        .addObject()
        .put("name", name)
        .put("in", in)
        .put("description", sentence)
        .set("schema", schema);
  }

  private void addAnswers(
      ObjectNode operation, HandlerMethod handler, JsonNode entry, Supplier<String> name) {
    ResolvableType returned = ResolvableType.forMethodReturnType(handler.getMethod());
    boolean setsStatus = returned.toClass() == ResponseEntity.class;
    ResolvableType type = setsStatus ? returned.getGeneric() : returned;
    boolean empty = type.toClass() == Void.class;
    JsonNode usual =
        Json.tree(
            empty
                ? Map.of(204, "Done.")
                : setsStatus ? Map.of(201, "Created.") : Map.of(200, "The result."));
    (entry.has("statuses") ? entry.get("statuses") : usual)
        .forEachEntry(
            (status, sentence) -> {
              ObjectNode answer =
                  operation
                      .withObjectProperty("responses")
                      .putObject(status)
                      .set("description", sentence);
              if (entry.has("download")) {
                entry.get("download").forEach(media -> file(answer, media));
              } else if (!empty) {
                content(answer, JSON, schemas.add(name.get(), AnswerSchema.of(type)));
              }
            });
  }

  private static void addRefusals(ObjectNode operation, String method, String path, Who who) {
    BiConsumer<String, String> refusal =
        (status, name) ->
            operation
                .withObjectProperty("responses")
                .putObject(status)
                .put("$ref", "#/components/responses/" + name);
    refusal.accept("400", "Invalid");
    if (who != Who.ANYONE) {
      refusal.accept("401", "Unauthenticated");
      refusal.accept("403", "Forbidden");
    }
    if (path.contains("{")) {
      refusal.accept("404", "NotFound");
    }
    if (!method.equals("GET") && who != Who.APP) {
      refusal.accept("409", "Conflict");
    }
    if (operation.has("requestBody")) {
      refusal.accept("413", "TooLarge");
      refusal.accept("415", "UnsupportedMediaType");
    }
    refusal.accept("default", "Problem");
  }

  private static String description(Who who, JsonNode entry) {
    String needs =
        switch (who) {
          case ANYONE -> "no token";
          case TENANT_MEMBER, TENANT_STAFF -> who.needs() + ", or a platform role";
          case TENANT_ADMIN -> who.needs() + ", or the platform role admin";
          default -> who.needs();
        };
    return ("Needs "
            + entry.path("needs").asString(needs)
            + ". "
            + entry.path("notes").asString(""))
        .strip();
  }

  private static List<Map<String, List<String>>> security(Who who) {
    return switch (who) {
      case ANYONE -> List.of();
      case MAIL_PROVIDER -> List.of(Map.of("bounceToken", List.of()));
      case APP -> List.of(Map.of("oidc", List.of()));
      case SELF -> List.of(Map.of("oidc", List.of("lintel:account")));
      case SERVICE -> List.of(Map.of("oidc", List.of("lintel:audit")));
      default -> List.of(Map.of("oidc", List.of("lintel:admin")));
    };
  }

  private String required(JsonNode entry, String key, String route) {
    if (!entry.has(key)) {
      operations.reportMissing(route + ": " + key);
    }
    return entry.path(key).asString("Unnamed");
  }

  private static ObjectNode requestBody(ObjectNode operation, boolean required) {
    return operation.withObjectProperty("requestBody").put("required", required);
  }

  private static void file(ObjectNode message, JsonNode mediaType) {
    content(message, mediaType.asString(), AnswerSchema.typed("string").put("format", "binary"));
  }

  private static void content(ObjectNode message, String mediaType, ObjectNode schema) {
    message.withObjectProperty("content").putObject(mediaType).set("schema", schema);
  }
}
