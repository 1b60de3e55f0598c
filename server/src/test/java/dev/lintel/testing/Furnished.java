package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** An installation with one of everything, and the address of each of the console's pages in it. */
public final class Furnished implements AutoCloseable {
  public final Mailbox mailbox = new Mailbox().start();
  public final Installation installation;
  public final Node node;
  public final Api ops;
  public final User admin = new User("alex", "correct horse of alex");
  public final User member = new User("kim", "correct horse of kim");

  private final Receiver receiver = new Receiver();
  private final Map<String, String> ids = new HashMap<>();

  /** The suffix ends every name that a person could have typed. */
  public Furnished(String suffix) {
    this(suffix, new Installation());
  }

  public Furnished(String suffix, Installation empty) {
    installation = mailbox.configure(empty);
    node = installation.start();
    ops = Api.admin(node);
    node.apply(
        """
        entities:
          - key: students
            name: Students$
            field_groups: [{key: contact, name: Contact details$, fields: [name, address]}, {key: grades, name: Grades}]
            actions: [{key: create, name: Enrol$}, {key: export, name: Export, requires: ["contact:read"]}]
        users:
          - {email: alex@example.com, given_name: Alex, family_name: Marsh$, password: correct horse of alex, platform_role: admin}
          - email: kim@example.com
            email_verified: true
            given_name: Kim
            family_name: Berg$
            password: correct horse of kim
            memberships: [{tenant: north, profiles: [{key: staff, name: Staff$, roles: [teacher]}]}]
        """
            .replace("$", suffix));
    String north = "/tenants/north";
    ops.patch(north, "{'name': 'North School%s', 'colour': '#7a3ea1'}", suffix).expect(200);
    ops.patch("/clients/shop", "{'client_name': 'School Shop%s'}", suffix).expect(200);
    ops.post(
            "/tenants",
            "{'slug': 'north-primary', 'name': 'North Primary%s', 'parent': 'north'}",
            suffix)
        .expect(201);
    ops.post(
            "/providers",
            "{'key': 'corp', 'name': 'Corp%s', 'type': 'oidc', 'issuer': '%s', 'client_id': 'lintel', 'client_secret': 'x', 'show_button': false}",
            suffix,
            "http://127.0.0.1:1")
        .expect(201);
    ops.post(
            "/legal-documents",
            "{'type': 'privacy', 'version': '1', 'title': 'Privacy notice%s', 'text': 'We keep little.%1$s', 'required': false}",
            suffix)
        .expect(201);
    ops.post(north + "/roles", "{'key': 'tutor', 'name': 'Tutor%s', 'clone_of': 'teacher'}", suffix)
        .expect(201);
    ops.post(
            "/apis",
            "{'key': 'notes', 'name': 'Notes%s', 'audience': 'https://notes.example/mcp', 'scopes': [{'name': 'notes:read', 'description': 'Read your notes%1$s'}]}",
            suffix)
        .expect(201);
    ids.put("apis", "notes");
    ops.post("/clients/shop/secrets", "{}").expect(201);
    ids.putAll(
        Map.of(
            "tenants",
            "north",
            "clients",
            "shop",
            "providers",
            "corp",
            "legal-documents",
            "privacy:1:en",
            "profiles",
            "staff",
            "roles",
            "teacher",
            "north/roles",
            "tutor"));
    ids.put("users", ops.get("/users?email=kim@example.com").each("id").get(0));
    ids.put("members", ids.get("users"));
    ids.put(
        "invitations",
        ops.post(
                north + "/invitations",
                "{'email': 'robin@example.com', 'given_name': 'Robin%s'}",
                suffix)
            .expect(201)
            .text("id"));
    ids.put(
        "api-keys",
        ops.post(
                north + "/api-keys",
                "{'name': 'Timetable%s', 'scopes': 'students:read', 'expires_at': '%s'}",
                suffix,
                installation.clock.instant().plus(Duration.ofDays(3)))
            .expect(201)
            .text("id"));
    ids.put(
        "access-codes",
        ops.post(north + "/access-codes", "{'count': 3, 'plan': 'Basic%s'}", suffix)
            .expect(201)
            .each("id")
            .get(0));
    ids.put(
        "imports",
        ops.upload(
                "POST",
                north + "/imports?dry_run=true",
                ("email,given_name\njo@example.com,Jo\nnonsense" + suffix + ",Sam").getBytes(UTF_8),
                "text/csv")
            .expect(202)
            .text("id"));
    ops.post(
            "/hooks",
            "{'key': 'crm', 'url': '%s/hook', 'events': ['registration', 'signin'], 'on_failure': 'allow'}",
            receiver.url())
        .expect(201);
    ids.put("hooks", "crm");
    ids.put("identities", UUID.randomUUID().toString());
    ids.put("impersonations", UUID.randomUUID().toString());
    for (String owner : List.of("", north)) {
      String id =
          ops.post(
                  owner + "/webhooks",
                  "{'url': '%s/hooks', 'events': ['membership.*'], 'description': 'Billing%s'}",
                  receiver.url(),
                  suffix)
              .expect(201)
              .text("id");
      String prefix = owner.isEmpty() ? "" : "north/";
      ids.put(prefix + "webhooks", id);
      ids.put(
          prefix + "deliveries", ops.post(owner + "/webhooks/" + id + "/test", "{}").text("id"));
    }
    node.app("shop")
        .open(
            node.browser().header("User-Agent", "Firefox/140.0" + suffix),
            "redirect_uri",
            "https://client.example/calback" + suffix);
    Browser browser = node.browser();
    Screen next = node.app("shop").open(browser).signIn(member.email(), "wrong").signIn(member);
    node.app("shop").tokens(next.location() == null ? next.choose("decision", "allow") : next);
    Together.eventually(
        "the background work is done",
        () ->
            installation.database.count("imports where status = 'done'") == 1
                && installation.database.count("deliveries where state = 'delivered'") >= 2);
  }

  public String id(String of) {
    return ids.get(of);
  }

  /** Every route of the console that takes the method, by its pattern. */
  public Map<String, String> pages(RequestMethod method) {
    Map<String, String> pages = new TreeMap<>();
    node
        .application()
        .service(RequestMappingHandlerMapping.class)
        .getHandlerMethods()
        .keySet()
        .stream()
        .filter(mapping -> mapping.getMethodsCondition().getMethods().contains(method))
        .flatMap(mapping -> mapping.getPatternValues().stream())
        .filter(pattern -> pattern.startsWith("/admin") && !pattern.matches("/admin/(setup)?"))
        .forEach(pattern -> pages.put(pattern, node.issuer() + fill(pattern)));
    return pages;
  }

  @Override
  public void close() {
    installation.close();
    receiver.close();
    mailbox.close();
  }

  private String fill(String pattern) {
    String prefix = pattern.contains("{t}") ? "north/" : "";
    return Pattern.compile("([\\w-]+)/\\{\\w+}")
        .matcher(pattern)
        .replaceAll(
            found ->
                found.group(1)
                    + "/"
                    + ids.getOrDefault(prefix + found.group(1), ids.get(found.group(1))));
  }
}
