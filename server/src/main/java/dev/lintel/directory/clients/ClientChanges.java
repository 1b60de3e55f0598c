package dev.lintel.directory.clients;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.roles.PlatformAdmins;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Creates, changes and deletes clients for the platform's admins. */
@Service
public final class ClientChanges {
  /** It has a secret only in the answer that made it. */
  public record Saved(@JsonUnwrapped Clients.Listed listed, @Nullable String clientSecret) {
    @Override
    public String toString() {
      return "Saved";
    }
  }

  private final Clients clients;
  private final PlatformAdmins admins;

  ClientChanges(Clients clients, PlatformAdmins admins) {
    this.clients = clients;
    this.admins = admins;
  }

  /** A client that needs a secret and is given none gets a new one. */
  public Saved create(Registration registration, Actor actor) {
    String id = registration.client().clientId();
    if (!id.matches("[^/\\\\;%]+") || id.matches("\\.\\.?")) {
      throw Problem.invalid("client_id must be fit for a path, and so have none of / \\ ; %.");
    }
    return admins.keepingOne(
        () -> {
          if (clients.load(id).isPresent()) {
            throw Problem.conflict("already_exists", "A client has this client_id.");
          }
          return save(registration, true, actor);
        });
  }

  public Saved change(String id, Function<Client, Registration> edit, Actor actor) {
    return admins.keepingOne(
        () -> {
          Client before = clients.get(id).client();
          Registration registration = edit.apply(before);
          if (!registration.client().clientId().equals(id)) {
            throw Problem.invalid("The client_id cannot be changed.");
          }
          return save(registration, !before.hasSecret(), actor);
        });
  }

  public void delete(String id, Actor actor) {
    admins.keepingOne(() -> clients.delete(id, actor));
  }

  private Saved save(Registration registration, boolean hasNoSecret, Actor actor) {
    Client client = registration.client();
    Secret made =
        hasNoSecret && client.hasSecret() && registration.secret() == null
            ? Clients.newSecret()
            : null;
    clients.save(
        made == null ? registration : new Registration(client, made, registration.status()), actor);
    return new Saved(clients.get(client.clientId()), made == null ? null : made.value());
  }
}
