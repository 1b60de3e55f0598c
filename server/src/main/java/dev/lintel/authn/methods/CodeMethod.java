package dev.lintel.authn.methods;

import dev.lintel.authn.flow.CodeVerification;
import dev.lintel.authn.flow.CodeVerifications;
import dev.lintel.authn.steps.SignInMethod;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Person;
import java.util.function.Predicate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** A code by mail or by text message. {@link CodeSignIn} signs people in with either. */
record CodeMethod(LoginMethod name, boolean isAvailable, Predicate<Person> hasAddress)
    implements SignInMethod {
  @Override
  public boolean isSetUpFor(Account account) {
    return hasAddress.test(account.person());
  }

  @Override
  public void offer(SignInPage signIn) {
    signIn.codeLinks().accept(name);
  }

  @Configuration(proxyBeanMethods = false)
  static final class Beans {
    @Bean
    SignInMethod emailCode(CodeVerifications codes) {
      return new CodeMethod(
          LoginMethod.EMAIL_CODE,
          codes.offers(CodeVerification.Kind.EMAIL_CODE),
          person -> person.email() != null);
    }

    @Bean
    SignInMethod smsCode(CodeVerifications codes) {
      return new CodeMethod(
          LoginMethod.SMS_CODE,
          codes.offers(CodeVerification.Kind.SMS_CODE),
          Person::phoneNumberVerified);
    }
  }
}
