package dev.lintel.ui.selfservice;

import dev.lintel.base.web.Page;
import dev.lintel.base.web.PageConfiguration;
import java.io.IOException;
import java.util.Optional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;

/** Puts {@link AccountPageSupport} before every {@link AccountRoute}, whatever its path. */
@Configuration(proxyBeanMethods = false)
final class AccountConfiguration extends PageConfiguration<AccountPageSupport.Call> {
  private final AccountPageSupport pages;
  private final ContactController contacts;

  AccountConfiguration(AccountPageSupport pages, ContactController contacts) {
    super(AccountPageSupport.Call.class);
    this.pages = pages;
    this.contacts = contacts;
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(contacts).addPathPatterns(ContactController.PATH).order(1);
    registry.addInterceptor(pages).order(2);
  }

  @Override
  public boolean supportsReturnType(MethodParameter type) {
    return type.hasMethodAnnotation(AccountRoute.class);
  }

  @Override
  protected void send(AccountPageSupport.Call call, Object returned) throws IOException {
    if (((Optional<?>) returned).orElse(null) instanceof Page page) {
      pages.show(call, page);
    }
  }
}
