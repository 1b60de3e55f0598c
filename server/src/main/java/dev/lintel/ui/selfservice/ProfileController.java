package dev.lintel.ui.selfservice;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Input;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Mistakes;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Details;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** The form for what a person says of themselves: their details and their attributes. */
@Controller
@RequestMapping(Routes.ACCOUNT + ProfileController.ROUTE)
final class ProfileController {
  static final String ROUTE = "/profile";

  /**
   * One input. A dot in its name puts it into an object.
   *
   * @param attribute null for Lintel's own, whose label is a text
   */
  public record Field(String name, String value, @Nullable Attribute attribute) {
    /** The name under which browsers fill it in. */
    public String autocomplete() {
      return switch (name) {
        case "given_name", "family_name", "address.street_address", "address.postal_code" ->
            name.replace("address.", "").replace('_', '-');
        case "address.locality" -> "address-level2";
        case "address.region" -> "address-level1";
        case "address.country" -> "country-name";
        case "picture" -> "photo";
        case "middle_name" -> "additional-name";
        case "nickname" -> "nickname";
        case "birthdate" -> "bday";
        case "gender" -> "sex";
        case "website" -> "url";
        default -> "off";
      };
    }
  }

  private final AccountPageSupport pages;
  private final ProfileEdits edits;
  private final Attributes attributes;
  private final Texts texts;

  ProfileController(
      AccountPageSupport pages, ProfileEdits edits, Attributes attributes, Texts texts) {
    this.pages = pages;
    this.edits = edits;
    this.attributes = attributes;
    this.texts = texts;
  }

  @GetMapping
  @AccountRoute(needs = Needs.WHOLE_ACCOUNT, returnTo = ROUTE)
  Optional<Page> show(Call call) {
    return Optional.of(form(stored(call), Set.of()));
  }

  @PostMapping
  @AccountRoute(needs = Needs.WHOLE_ACCOUNT, returnTo = ROUTE)
  Optional<Page> save(Call call) {
    List<Field> stored = stored(call);
    List<Field> typed =
        stored.stream()
            .map(
                field ->
                    call.request().getParameter(field.name()) == null
                        ? field
                        : new Field(
                            field.name(),
                            call.field(field.name()).replace("\r\n", "\n"),
                            field.attribute()))
            .toList();
    Mistakes mistakes = new Mistakes("form");
    boolean saved =
        edits.apply(
            call.userId(),
            reader ->
                Fields.read(input(typed, stored), "The form", mistakes, reader)
                    .filter(edit -> mistakes.lines().isEmpty()));
    return saved
        ? pages.done(call, "saved")
        : Optional.of(form(typed, mistakes.lines()).status(400));
  }

  private Page form(List<Field> fields, Set<Integer> faulty) {
    Map<String, String> languages = new TreeMap<>();
    texts
        .languages()
        .forEach(
            tag ->
                languages.put(
                    tag, Locale.forLanguageTag(tag).getDisplayName(Locale.forLanguageTag(tag))));
    return Page.of("account-profile")
        .with("inputs", fields)
        .with("faulty", faulty)
        .with("languages", languages)
        .with(
            "zones",
            new TreeSet<>(ZoneId.getAvailableZoneIds())
                .stream().filter(zone -> zone.matches("(?!Etc|SystemV)\\w+/.*|UTC")).toList());
  }

  private List<Field> stored(Call call) {
    Details details = call.account().person().details();
    JsonNode own = Json.MAPPER.valueToTree(details);
    Map<String, Object> values = attributes.shown(call.userId());
    return Stream.of(
            Stream.of(
                    "given_name",
                    "middle_name",
                    "family_name",
                    "nickname",
                    "birthdate",
                    "gender",
                    "locale",
                    "zoneinfo",
                    "picture",
                    "website",
                    "profile")
                .map(name -> new Field(name, own.path(name).asString(""), null)),
            Details.ADDRESS_PARTS.stream()
                .map(
                    part ->
                        new Field(
                            "address." + part, details.address().getOrDefault(part, ""), null)),
            edits.editable().stream()
                .map(
                    attribute ->
                        new Field(
                            "attributes." + attribute.key(),
                            Attribute.asText(values.getOrDefault(attribute.key(), "")),
                            attribute)))
        .flatMap(Function.identity())
        .toList();
  }

  /**
   * A field's index serves as its line number in mistakes. An attribute that came back as shown is
   * left out, or its mask would be saved.
   */
  private static Input input(List<Field> typed, List<Field> stored) {
    Map<String, Map<String, Input.Entry>> objects = new HashMap<>();
    for (int line = 0; line < typed.size(); line++) {
      Field field = typed.get(line);
      int dot = field.name().indexOf('.');
      if (field.attribute() == null || !field.equals(stored.get(line))) {
        objects
            .computeIfAbsent(field.name().substring(0, Math.max(dot, 0)), name -> new HashMap<>())
            .put(
                field.name().substring(dot + 1),
                new Input.Entry(line, new Input.Text(line, field.value())));
      }
    }
    Map<String, Input.Entry> top = requireNonNull(objects.remove(""));
    objects.forEach(
        (name, entries) -> top.put(name, new Input.Entry(0, new Input.Entries(0, entries))));
    return new Input.Entries(0, top);
  }
}
