package dev.lintel.standins.pubsub;

import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** The topics and subscriptions by name. A malformed name is invalid before it is missing. */
final class Project {
  private static final String NAME = "projects/stand-in";
  private static final String ID = "(?!goog)[A-Za-z][A-Za-z0-9_.~+%-]{2,254}";

  private final Resources<Topic> topics = new Resources<>("topics");
  private final Resources<Subscription> subscriptions = new Resources<>("subscriptions");

  String createTopic(String id) {
    return topics.add(id, new Topic());
  }

  String createSubscription(String id, String topicName) {
    Topic topic = topic(topicName);
    var subscription = new Subscription();
    String name = subscriptions.add(id, subscription);
    topic.attach(subscription);
    return name;
  }

  Topic topic(String name) {
    return topics.find(name);
  }

  Subscription subscription(String name) {
    return subscriptions.find(name);
  }

  private static final class Resources<T> {
    private final Map<String, T> byName = new ConcurrentHashMap<>();
    private final String collection;
    private final Pattern format;

    Resources(String collection) {
      this.collection = collection;
      format = Pattern.compile("projects/[^/]+/" + collection + "/" + ID);
    }

    String add(String id, T resource) {
      String name = NAME + "/" + collection + "/" + id;
      if (byName.putIfAbsent(wellFormed(name), resource) != null) {
        throw Refusals.of(Status.ALREADY_EXISTS, "%s exists already.", name);
      }
      return name;
    }

    T find(String name) {
      T resource = byName.get(wellFormed(name));
      if (resource == null) {
        throw Refusals.of(Status.NOT_FOUND, "%s does not exist.", name);
      }
      return resource;
    }

    private String wellFormed(String name) {
      if (!format.matcher(name).matches()) {
        throw Refusals.invalid("'%s' is not a resource name for %s.", name, collection);
      }
      return name;
    }
  }
}
